import numpy as np
import pandas as pd
import pytest

from support import tables
from support.lab import clocks

pytestmark = pytest.mark.xdist_group("lab")
HOURS = "select start_utc, value_w_m2 from hourly where site_id = ? and product = ? order by 1"
DAYS = "select date, value_w_m2 from daily where site_id = ? and product = ? order by 1"


def local_means(rule):
    return clocks.readings().ground.shift(330, freq="min").resample(rule).mean()


@pytest.mark.parametrize("number", range(clocks.N_SPELLINGS))
def test_zones_labels_and_the_hosts_zone_change_nothing(lab, number):
    hours, expected = lab(HOURS, f"clock_{number}", "ground"), local_means("h")
    assert list(hours.start_utc) == list(expected.index - pd.Timedelta("330min"))
    np.testing.assert_allclose(hours.value_w_m2, expected, atol=1e-9)
    score = (
        "select n, round(rmse_w_m2, 8) from validation where site_id = ? "
        "and product = 'satellite' and subset = 'all' order by 1"
    )
    assert lab.rows(score, f"clock_{number}") == lab.rows(score, "clock_0") != []


def test_days_are_whole_in_a_half_hour_zone(lab):
    days, expected = lab(DAYS, "clock_0", "ground"), local_means("D")
    assert list(days.date) == list(expected.index)
    np.testing.assert_allclose(days.value_w_m2, expected, rtol=2e-3)


def test_months_need_most_of_their_days_and_units_agree(lab):
    month = lab.row("from monthly where site_id = 'clock_0' and product = 'ground'")
    assert month.date == pd.Timestamp("2021-10-01")
    assert month.value_w_m2 == pytest.approx(local_means("MS").iloc[1], rel=1e-3)
    assert month.energy_mj_m2 == pytest.approx(month.value_w_m2 * 86400 / 1e6)
    assert month.energy_kwh_m2 == pytest.approx(month.energy_mj_m2 / 3.6)


@pytest.mark.parametrize("site_id", ["snapshots", "straddling", "restamped"])
def test_samples_off_the_hour_keep_their_clear_sky_index_from_dawn_to_dusk(lab, site_id):
    hours = lab(HOURS, site_id, "satellite")
    clear = tables.sun(pd.DatetimeIndex(hours.start_utc), *clocks.PLACE[:2], 60, 30).clear
    assert len(hours) >= 238
    np.testing.assert_allclose(hours.value_w_m2, clocks.INDEX * clear, atol=1.5)


def test_absent_night_is_zero(lab):
    pd.testing.assert_frame_equal(
        lab(DAYS, "daylight_only", "ground"), lab(DAYS, "clock_0", "ground"), rtol=2e-3
    )


def test_absent_day_is_not_zero(lab):
    holed, whole = (
        lab(DAYS, name, "ground").set_index("date").value_w_m2 for name in ("holed", "clock_0")
    )
    assert "2021-10-01" not in holed.index
    assert holed["2021-10-02"] == pytest.approx(whole["2021-10-02"], rel=0.04)
    assert lab.value(
        "select is_filled from daily where site_id = 'holed' and product = 'ground' "
        "and date = '2021-10-02'"
    )
    assert pd.Timestamp("2021-10-02 03:30") not in set(lab(HOURS, "holed", "ground").start_utc)


@pytest.mark.parametrize(
    ("site_id", "place"), [("polar", clocks.POLAR), ("southern", clocks.SOUTHERN)]
)
def test_the_sun_is_the_mean_over_the_hour(lab, site_id, place):
    hours = lab(
        "from hourly where site_id = ? and product = 'satellite' order by start_utc", site_id
    )[::17]
    starts = pd.DatetimeIndex(hours.start_utc)
    np.testing.assert_allclose(
        hours.toa_w_m2, tables.sun(starts, *place[:2], 60, 30).toa, atol=0.6, rtol=2e-3
    )
    np.testing.assert_allclose(
        hours.zenith_deg, tables.position(starts + pd.Timedelta("30min"), *place[:2]), atol=0.02
    )


def test_polar_night_is_zero_with_no_ratio(lab):
    day = lab.row(
        "from daily where site_id = 'polar' and product = 'ground' and date = '2021-12-20'"
    )
    assert day.value_w_m2 == 0
    assert pd.isna(day.clear_sky_index)
    assert (
        lab.value("select count(*) from yearly where site_id = 'polar' and product = 'satellite'")
        == 1
    )


def test_seasons_follow_the_hemisphere(lab):
    n_in = (
        "select sum(n) from error_by_hour_month where site_id = 'southern' "
        "and product = 'satellite' and month in (12, 1, 2)"
    )
    summer = (
        "select n from validation where site_id = 'southern' and product = 'satellite' "
        "and resolution = 'hourly' and subset = 'summer'"
    )
    assert lab.value(summer) == lab.value(n_in)


def test_no_published_number_is_nan_or_infinite(lab):
    columns = lab.rows(
        "select table_name, list(column_name) from duckdb_columns() "
        "where schema_name = 'main' and not internal and data_type in ('DOUBLE', 'FLOAT') "
        "group by 1"
    )
    assert len(columns) > 40
    for table, names in columns:
        is_wild = " or ".join(f'not isfinite("{name}")' for name in names)
        assert lab.value(f"select count(*) from {table} where {is_wild}") == 0, table
