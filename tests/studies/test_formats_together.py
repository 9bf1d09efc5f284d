"""One workspace with a real sample of every format."""

import pandas as pd
import pytest

pytestmark = pytest.mark.xdist_group("formats")

# By site: the kind, the rows, their mean GHI in W/m2, and the UTC start of the file's first row.
FIGURES = {
    "40.02n_74.6w": ("model", 8760, 158.06, "2005-01-01 05:00"),
    "pvgis_epw": ("satellite", 8760, 163.91, "2018-01-01 00:10:34"),
    "pvgis_json": ("satellite", 8760, 163.91, "2018-01-01 00:10:34"),
    "45n_8e": ("satellite", 8760, 163.91, "2018-01-01 00:10:34"),
    "39.742n_105.179w": ("ground", 8760, 197.70, "2020-01-01 07:00"),
    "nsrdb_15396": ("satellite", 131400, 237.89, "1999-12-31 18:30"),
    "gwi": ("ground", 719, 266.67, "2024-06-01 05:00"),
    "dwd_1766": ("ground", 288, 318.85, "2023-06-08 23:50"),
    "knmi_260": ("ground", 8784, 106.86, "2000-01-01 00:00"),
    "ameriflux_us_crt": ("ground", 96, 47.66, "2011-01-01 05:00"),
    "14.75n_78.25e": ("model", 72, 274.39, "2020-05-14 17:30"),
}


@pytest.fixture(scope="module")
def formats(study):
    return study("formats")


def test_every_sample_loads_or_is_refused_for_a_good_reason(formats):
    files = formats("from files")
    refused = files[files.status == "refused"].set_index("path").message
    assert len(files) >= 65
    assert len(refused) == 3
    assert "tilted" in refused.filter(like="30deg").item()
    assert "not a format" in refused.filter(like="vcr_daily").item()  # A recording of HTTP.
    assert "inspect" in refused.filter(like="INMET").item()


@pytest.mark.parametrize("site", FIGURES)
def test_count_mean_and_first_stamp(formats, site):
    kind, n, mean, first = FIGURES[site]
    own = "site_id = ? and variable = 'ghi' and not regexp_matches(product, 'era5|merra2|sarah')"
    ghi = formats(f"from samples where {own}", site)
    series = formats.row(f"from series where {own}", site)
    # A typical year's first row is not its earliest, but none comes in the month before it.
    is_near = ghi.start_utc > pd.Timestamp(first) - pd.Timedelta(days=31)
    starts = ghi.start_utc[is_near] if series.is_typical_year else ghi.start_utc
    assert (series.kind, len(ghi), starts.min()) == (kind, n, pd.Timestamp(first))
    assert ghi.value_w_m2.mean() == pytest.approx(mean, abs=0.005)


def test_rajasthans_clock_is_right(formats):
    assert formats("from warnings where topic = 'clock' and site_id = 'nsrdb_15396'").empty


def test_only_open_meteos_clock_is_off(formats):
    warned = formats.column("select site_id from warnings where topic = 'clock'")
    assert set(warned) & set(FIGURES) - {"nsrdb_15396"} == {"14.75n_78.25e"}
    offset = formats.value("select offset_min from clock_offsets where product = 'open_meteo'")
    assert offset == pytest.approx(-30, abs=5)


def test_blythes_year_is_the_sum_of_its_samples(formats):
    days = formats("from daily where site_id = 'nsrdb_258971' and variable = 'ghi'")
    assert len(days) == 365
    assert days.energy_kwh_m2.mean() == pytest.approx(5.96, rel=0.003)


def test_a_station_without_a_place_is_told_what_to_add(formats):
    fixes = formats.column("select fix from warnings where site_id = 'toa5_compass_msm_w_401'")
    assert any("[sites.toa5_compass_msm_w_401]" in fix for fix in fixes)
