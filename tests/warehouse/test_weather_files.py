"""`sunhouse export sam`, `epw` and `pvsyst`, read by PySAM, ladybug, pvlib and Sunhouse itself."""

import shutil

import duckdb
import numpy as np
import pandas as pd
import pvlib
import pytest
from ladybug.epw import EPW

from sunhouse.errors import UsageError
from sunhouse.export.weather.gaps import from_like_days
from sunhouse.export.weather.record import read_record
from sunhouse.export.weather.sky import infrared_w_m2, whole_sky
from sunhouse.export.weather.years import calendar_year, whole_year
from sunhouse.report import design
from sunhouse.report.reading import Reader, Site
from sunhouse.warehouse import open_published
from support import tables
from support.lab import weather
from support.reading import read, series
from support.simulators import exported, pvwatts_kwh_kw, sam_rows
from support.workspaces import Built, cli

pytestmark = pytest.mark.xdist_group("lab")


@pytest.fixture(scope="module")
def gappy(lab, tmp_path_factory):
    """A leap year at UTC+5:30 that lacks 3% of its hours: (path, message) for SAM and for EPW."""
    folder = tmp_path_factory.mktemp("gappy")
    return [exported(lab, folder, layout, "india", year=2016) for layout in ("sam", "epw")]


def test_a_year_with_gaps_is_made_whole_and_runs(lab, gappy):
    (sam, said), (epw, _) = gappy
    rows, truth = sam_rows(sam), weather.india().loc["2016"]
    assert len(weather.lost_hours()) / len(truth) == pytest.approx(0.03, abs=0.001)
    truth = truth.drop(truth.loc["2016-02-29"].index)
    assert (rows.index.tolist(), set(rows.Minute)) == (truth.index.tolist(), {30})
    assert not rows.isna().any(axis=None)
    failed = lab.column("select start_local from hourly where site_id = 'india' and not is_usable")
    kept = truth.index.difference(weather.lost_hours()).difference(failed)
    is_cut = rows.DNI[kept] < truth.dni[kept] - 0.01
    assert (is_cut.sum(), "cut to what GHI allows in 1 hour." in said) == (1, True)
    kept = kept[~is_cut]
    assert len(kept) > 8450
    np.testing.assert_allclose(
        rows.loc[kept, ["GHI", "DNI", "Temperature", "Wind Speed", "Relative Humidity"]],
        truth.loc[kept, ["ghi", "dni", "temperature", "wind_speed", "relative_humidity"]],
        atol=0.01,
    )
    np.testing.assert_allclose(rows[["GHI", "DNI"]].sum(), truth[["ghi", "dni"]].sum(), rtol=0.005)
    assert (rows.Temperature - truth.temperature).drop(kept).abs().mean() < 3
    assert 1200 < pvwatts_kwh_kw(sam) < 1800
    assert pvwatts_kwh_kw(epw) == pytest.approx(pvwatts_kwh_kw(sam), rel=5e-4)


def test_the_components_close(gappy):
    rows = sam_rows(gappy[0][0])
    zenith = tables.position(rows.index - pd.Timedelta(hours=5), *weather.INDIA[:2])
    left = rows.GHI - rows.DHI - rows.DNI * np.cos(np.radians(zenith)).clip(0)
    assert left[zenith < 80].abs().max() < 2.5
    assert rows[["GHI", "DNI", "DHI"]].min(axis=None) == 0


def test_a_file_counts_what_was_filled_and_its_header_is_plain(gappy):
    lost = weather.lost_hours()
    lost = lost[(lost.month != 2) | (lost.day != 29)]
    runs = pd.Series(lost).groupby((pd.Series(lost).diff() > pd.Timedelta("1h")).cumsum()).size()
    short, long = runs[runs <= 6].sum(), runs[runs > 6].sum()
    counts = f"{short} hours by interpolation and {long} hours from like days"
    for (path, said), n_lines in zip(gappy, (2, 8), strict=True):
        header = "\n".join(path.read_text().splitlines()[:n_lines])
        assert counts in said
        assert counts in header
        assert ",Gwalior M.P.," in header
        assert not set(header) & set("'\"=")


def test_ladybug_and_pvlib_read_the_same_hours(gappy):
    rows, path = sam_rows(gappy[0][0]), gappy[1][0]
    theirs, about = pvlib.iotools.read_epw(path)
    assert (about["TZ"], theirs.index.tz_localize(None).tolist()) == (5.5, rows.index.tolist())
    ladybug = EPW(str(path))
    assert ladybug.location.time_zone == 5.5
    # Ladybug dates radiation by its hour's start, and temperature and wind by its end.
    for name, column, values, factor, rounding in [
        ("GHI", "ghi", ladybug.global_horizontal_radiation.values, 1, 0.5),
        ("DNI", "dni", ladybug.direct_normal_radiation.values, 1, 0.5),
        ("DHI", "dhi", ladybug.diffuse_horizontal_radiation.values, 1, 0.5),
        ("Temperature", "temp_air", np.roll(ladybug.dry_bulb_temperature.values, -1), 1, 0.05),
        ("Wind Speed", "wind_speed", np.roll(ladybug.wind_speed.values, -1), 1, 0.05),
        (
            "Pressure",
            "atmospheric_pressure",
            ladybug.atmospheric_station_pressure.values,
            100,
            0.6,
        ),
    ]:
        np.testing.assert_array_equal(values, theirs[column])
        np.testing.assert_allclose(values, rows[name] * factor, atol=rounding + 1e-3)
    assert set(theirs.wind_direction) == {999}, "no weather is invented"


def test_sunhouse_reads_its_own_files_back(gappy):
    rows = sam_rows(gappy[0][0]).shift(-330, freq="min")
    for (path, _), rounding in zip(gappy, (1e-3, 0.501), strict=True):
        found = read(path)
        assert found["rejects"].empty
        assert not found["segments"][["is_snapshot", "is_typical_year"]].any(axis=None)
        assert (
            series(found).index.tolist() == found["air_samples"].stamp.tolist() == list(rows.index)
        )
        for variable in ("ghi", "dni", "dhi"):
            np.testing.assert_allclose(
                series(found, variable), rows[variable.upper()], atol=rounding
            )
        np.testing.assert_allclose(found["air_samples"].temperature_c, rows.Temperature, atol=0.051)
        np.testing.assert_allclose(found["air_samples"].pressure_kpa, rows.Pressure / 10, atol=1e-3)


def test_an_epw_has_the_sky_and_the_ground_and_says_that_they_are_worked_out(gappy):
    path, said = gappy[1]
    epw, rows = EPW(str(path)), pvlib.iotools.read_epw(path)[0]
    assert sorted(epw.monthly_ground_temperature) == [0.5, 2, 4]
    for months in epw.monthly_ground_temperature.values():
        assert months.average == pytest.approx(rows.temp_air.mean(), abs=0.05)
    days = rows[["ghi", "etr", "total_sky_cover"]].resample("D").mean().dropna()
    assert days.total_sky_cover.corr(days.ghi / days.etr) < -0.8
    assert rows.opaque_sky_cover.between(0, 10).all()
    implied = infrared_w_m2(rows.temp_air, rows.temp_dew, rows.opaque_sky_cover)
    np.testing.assert_allclose(rows.ghi_infrared, implied, atol=1)
    for what in ("sky cover are not observed", "infrared is worked out", "Ground temperatures are"):
        assert what in said
        assert what in epw.comments_2
    assert "Warning" not in said


def test_an_epws_own_infrared_is_kept_and_its_gaps_are_matched_to_it(lab):
    record = read_record(lab.connection, "india", None)
    year = whole_year(record, calendar_year(record, 2017))
    modelled = whole_sky(year)[0]["lwd"]
    year.values["lwd"] = np.where(np.arange(8760) % 3, modelled + 20, np.nan)
    sky, notes = whole_sky(year)
    np.testing.assert_allclose(sky["lwd"], modelled + 20)
    assert "Horizontal infrared is from orbit in 5840 hours." in notes


def test_pvsysts_layout_holds_sams_hours_and_is_read_back(lab, gappy, tmp_path):
    path, _ = exported(lab, tmp_path, "pvsyst", "india", year=2016)
    lines, rows = path.read_text().splitlines(), sam_rows(gappy[0][0])
    assert lines[:9] == [
        "#Weather data hourly data",
        "#Site,Gwalior M.P.",
        "#Country,unknown",
        "#Data Source,Sunhouse orbit",
        "#Time step,Hour",
        "#Latitude,26.0",
        "#Longitude,78.0",
        "#Altitude,0",
        "#Time Zone,5.5",
    ]
    assert not set("".join(lines[9:-8762])) & set(",;")
    assert lines[-8762:-8760] == [
        "Year,Month,Day,Hour,Minute,GHI,DHI,DNI,Tamb,WindVel,RH",
        ",,,,,W/m2,W/m2,W/m2,deg.C,m/s,%",
    ]
    assert lines[-8760].startswith("2016,1,1,0,0,")
    found, rows = read(path), rows.shift(-330, freq="min")
    assert (found["formats"], found["rejects"].empty) == (["pvsyst"], True)
    assert not found["segments"].is_typical_year.any()
    assert series(found).index.tolist() == found["air_samples"].stamp.tolist() == list(rows.index)
    rows["DHI"] = rows[["DHI", "GHI"]].min(axis=1)
    for variable in ("ghi", "dni", "dhi"):
        np.testing.assert_allclose(series(found, variable), rows[variable.upper()], atol=1e-3)
    np.testing.assert_allclose(
        found["air_samples"][["temperature_c", "wind_speed_m_s", "relative_humidity_pct"]],
        rows[["Temperature", "Wind Speed", "Relative Humidity"]],
        atol=1e-3,
    )


def test_pvsyst_gets_a_typical_year_as_its_generic_one(lab, tmp_path):
    done = cli(
        "export", "pvsyst", "--site", "india", "--typical", "p75", "-o", tmp_path, "-w", lab.folder
    )
    assert done.returncode == 0, done.stderr
    path = tmp_path / "india_orbit_p75_pvsyst.csv"
    found = read(path)
    assert path.read_text().startswith("#TMY hourly data\n")
    assert found["segments"].is_typical_year.all()
    local = series(found).index + pd.Timedelta("5.5h")
    assert local.tolist() == list(pd.date_range("1990", periods=8760, freq="h"))
    months = lab("from typical_years where site_id = 'india' and kind = 'p75'")
    assert series(found).sum() / 1000 == pytest.approx(months.ghi_kwh_m2.sum(), rel=0.005)
    furthest = months.ghi_anomaly_pct[months.ghi_anomaly_pct.abs().idxmax()]
    assert f"({furthest:+.1f}%)" in done.stdout


def test_a_southern_site_borrows_another_product_and_an_airports_weather(lab, tmp_path):
    path, said = exported(lab, tmp_path, "sam", "down_under", "first")
    rows, truth = sam_rows(path), weather.south()
    assert "from dim scaled by the month" in said
    assert "from airport iem_ysim (11 km away" in said
    np.testing.assert_allclose(rows.GHI[weather.LONG_GAP], truth.ghi[weather.LONG_GAP], atol=0.5)
    between_reports = truth.temperature[::3].reindex(truth.index).interpolate()
    np.testing.assert_allclose(rows.Temperature, between_reports, atol=1e-3)
    assert set(rows["Wind Direction"]) == {350}
    assert pvwatts_kwh_kw(path, azimuth=0) > 1.3 * pvwatts_kwh_kw(path, azimuth=180)


def test_a_typical_year_is_real_months_with_smooth_joints(lab, tmp_path):
    path, _ = exported(lab, tmp_path, "sam", "india", typical="p50")
    rows = sam_rows(path)
    chosen = (
        "select year from typical_years where site_id = 'india' and kind = 'p50' order by month"
    )
    assert rows.Year.groupby(rows.Month).first().tolist() == lab.column(chosen)
    truth = weather.india().drop(weather.lost_hours()).reindex(rows.index)
    assert (rows.GHI - truth.ghi).abs().max() < 0.01, "irradiance is never smoothed"
    joints = np.flatnonzero(np.diff(rows.Year)) + 1
    is_near = np.abs(np.arange(8760)[:, None] + 0.5 - joints).min(axis=1) < 6
    assert (rows.Temperature - truth.temperature)[~is_near].abs().max() < 0.01
    assert truth.temperature.diff().abs().iloc[joints].max() > 5
    assert rows.Temperature.diff().abs().iloc[joints].max() < 3.5
    assert read(path)["segments"].is_typical_year.all()
    assert pvwatts_kwh_kw(path) > 1200


def test_each_year_gets_a_file(lab, tmp_path):
    done = cli("export", "epw", "--site", "india", "--each-year", "-o", tmp_path, "-w", lab.folder)
    assert done.returncode == 0, done.stderr
    names = sorted(path.name for path in tmp_path.iterdir())
    assert names == [f"india_orbit_{year}.epw" for year in range(2015, 2019)]


@pytest.mark.parametrize(
    ("layout", "site", "keys", "message"),
    [
        ("epw", "india", {}, "from January 2015 to December 2018. Give --year N"),
        ("epw", "india", {"year": 2030}, "no hourly GHI in 2030"),
        ("sam", "india", {"year": 2016, "typical": "p50"}, "only one of"),
        ("sam", "indie", {}, 'Did you mean "india"'),
        ("sam", "down_under", {"typical": "p50"}, "no P50 year.*Add more years"),
        ("epw", "paired", {"product": "satellite", "year": 2018}, "no temperature.*Add a file"),
        ("sam", "paired", {"year": 2018}, "no temperature"),
        ("sam", "paired", {"each_year": True}, "nothing was written"),
        (
            "epw",
            "darkest",
            {"product": "ground_gappy", "year": 2015},
            r"lacks 1\d.\d% of the daylight",
        ),
        ("sam", "lone_absent", {}, "no hourly GHI"),
    ],
)
def test_a_year_that_cannot_be_made_is_refused(lab, tmp_path, layout, site, keys, message):
    with pytest.raises(UsageError, match=message):
        exported(lab, tmp_path, layout, site, **keys)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("site", "product", "year", "why"),
    [
        ("india", "orbit", None, "Give --year N"),
        ("india", None, None, "Give --year N"),
        ("paired", "satellite", 2018, "no temperature"),
        ("darkest", "ground_gappy", 2015, "daylight hours"),
    ],
)
def test_sam_writes_the_record_as_it_is_where_it_cannot_run(
    lab, tmp_path, site, product, year, why
):
    path, said = exported(lab, tmp_path, "sam", site, product, year)
    assert "SAM cannot run it" in said
    assert why in said
    rows = sam_rows(path)
    stored = lab(
        "from hourly where site_id = ? and product = ? and variable = 'ghi' and is_usable "
        "and coalesce(year(start_local) = ?, true)",
        site, product or "orbit", year,
    )  # fmt: skip
    assert rows.GHI.sum() == pytest.approx(stored.value_w_m2.clip(0).sum())
    assert rows.columns[-3:].tolist() == ["GHI", "DNI", "DHI"]


# By site: the months in which reflected light was measured, with their albedo.
ALBEDOS = {
    "partly": {"2015-01": 0.6, "2016-01": 0.3, "2016-02": 0.25},
    "partly_given": {"2016-02": 0.25},
    "wholly_given": {f"2016-{month:02}": 0.2 + month / 100 for month in range(1, 13)},
}
GIVEN_ALBEDO = 0.15
_HAZE = 'dismiss = [{ fault = "off_envelope" }]'
"""The simulated days are smooth however dull they are, which a real sensor's are not."""


# By site: the months of 2016 in which the mast has a thermometer, with how much warmer it reads.
WARMER = {
    "masted": {1: 3, 2: 2, 3: -8},
    "briefly": {1: 3, 2: 15},
}


def write_masts(inbox):
    """A reanalysis has the weather. At `masted` the pyranometer's logger has the thermometer; at
    `briefly` another has, which the settings name, and which in March records only noise.
    """
    units = {"temperature": "C", "relative_humidity": "%", "wind_speed": "m/s"}
    real = weather.india().loc["2016":"2017"]
    yield '[weather]\nmast_products = ["hut"]\n'
    for site_id, warmer in WARMER.items():
        own = (real.temperature + real.index.month.map(warmer)).loc["2016"]
        if site_id == "briefly":
            own.loc["2016-03"] = own.loc["2016-01"].sample(frac=1, random_state=1).to_numpy()
        real.assign(own=own).round(3).to_csv(inbox / f"{site_id}.csv", index_label="time")
        thermometer = {"product": "mast" if site_id == "masted" else "hut", "unit": "C"}
        listed = [
            {"column": "ghi", "product": "mast", "kind": "ground"},
            {"column": "own", "variable": "temperature", **thermometer},
            *({"column": v, "variable": v, "unit": u, "product": "era"} for v, u in units.items()),
        ]
        source = tables.source(f"{site_id}.csv", site_id, [], time_zone="+05:30")
        yield tables.site(site_id, *weather.INDIA, _HAZE)
        yield source.replace("series = []", f"series = [{', '.join(map(tables.inline, listed))}]")


@pytest.fixture(scope="module")
def albedometers(refresh, tmp_path_factory):
    """The weather of the sites that end in "given" has an albedo of its own."""
    folder = tmp_path_factory.mktemp("albedometers")
    (folder / "inbox").mkdir()
    settings = list(write_masts(folder / "inbox"))
    for n, (site_id, albedos) in enumerate(ALBEDOS.items()):
        rows = weather.india()[["ghi", "temperature", "wind_speed"]]
        rows = rows.assign(reflected=rows.ghi * rows.index.strftime("%Y-%m").map(albedos))
        if site_id.endswith("given"):
            rows = rows.loc["2016"].assign(albedo=GIVEN_ALBEDO)
        rows.round(3).to_csv(folder / "inbox" / f"{site_id}.csv", index_label="time")
        units = {"temperature": {"unit": "C"}, "wind_speed": {"unit": "m/s"}, "albedo": {}}
        listed = [{"column": c, "variable": c, **units.get(c, {"kind": "ground"})} for c in rows]
        source = tables.source(f"{site_id}.csv", site_id, [], product="mast", time_zone="+05:30")
        planes = 'planes = [{ name = "roof", tilt_deg = 25 }]' * (n == 1)
        settings += [
            tables.site(site_id, *weather.INDIA, f"{_HAZE}\n{planes}"),
            source.replace("series = []", f"series = [{', '.join(map(tables.inline, listed))}]"),
        ]
    (folder / "sunhouse.toml").write_text("".join(settings))
    done = refresh(folder)
    assert done.returncode == 0, done.stdout + done.stderr
    return Built(folder)


def monthly_albedo(path):
    months = sam_rows(path).groupby("Month")["Surface Albedo"]
    assert set(months.nunique()) == {1}
    return months.first().tolist()


def usual_january(built):
    query = "select global_kwh_m2 from albedo where site_id = 'partly' and month(date) = 1"
    return np.average([0.6, 0.3], weights=built.column(f"{query} order by date"))


def test_a_real_year_has_its_own_months_albedo_or_else_the_usual(albedometers, tmp_path):
    path, said = exported(albedometers, tmp_path, "sam", "partly", "mast", 2015)
    assert monthly_albedo(path) == pytest.approx([0.6, 0.25, *[-999] * 10], abs=1e-3)
    assert "by mast: each month's own in Jan; the mean of the years measured in Feb." in said
    assert "The other months have the code for no value." in path.read_text().splitlines()[1]
    assert read(path)["rejects"].empty
    path, _ = exported(albedometers, tmp_path, "epw", "partly", "mast", 2017)
    rows = pvlib.iotools.read_epw(path)[0]
    expected = [usual_january(albedometers), 0.25, *[999] * 10]
    assert rows.groupby("month").albedo.mean().tolist() == pytest.approx(expected, abs=1e-3)


def test_sam_takes_its_own_albedo_for_months_that_have_none(albedometers, tmp_path):
    path, _ = exported(albedometers, tmp_path, "sam", "partly", "mast", 2015)
    heading, plain = path.read_text().splitlines(keepends=True)[:2], tmp_path / "plain.csv"
    plain.write_text(
        "".join(heading) + sam_rows(path).drop(columns="Surface Albedo").to_csv(index=False)
    )
    assert 1 < pvwatts_kwh_kw(path) / pvwatts_kwh_kw(plain) < 1.005


def test_a_typical_year_has_the_usual_albedo(albedometers, tmp_path):
    path, said = exported(albedometers, tmp_path, "sam", "partly", "mast", typical="p50")
    expected = [usual_january(albedometers), 0.25]
    assert monthly_albedo(path)[:2] == pytest.approx(expected, abs=1e-3)
    assert "by mast: the mean of the years measured in Jan and Feb." in said


def test_the_weathers_albedo_serves_only_where_none_was_measured(albedometers, tmp_path):
    path, said = exported(albedometers, tmp_path, "sam", "partly_given", "mast")
    expected = [GIVEN_ALBEDO, 0.25, *[GIVEN_ALBEDO] * 10]
    assert monthly_albedo(path) == pytest.approx(expected, abs=1e-3)
    assert "The other months keep the albedo of the weather." in said
    path, said = exported(albedometers, tmp_path, "sam", "wholly_given", "mast")
    assert monthly_albedo(path) == pytest.approx(list(ALBEDOS["wholly_given"].values()), abs=1e-3)
    assert ("each month's own all year." in said, said.lower().count("albedo from")) == (True, 0)


@pytest.mark.parametrize("change", ["drop table albedo", "update albedo set is_used = false"])
def test_without_a_used_albedo_the_weathers_own_is_kept(albedometers, tmp_path, change):
    shutil.copy(albedometers.folder / "warehouse.duckdb", tmp_path)
    with duckdb.connect(tmp_path / "warehouse.duckdb") as warehouse:
        warehouse.execute(change)
    path, said = exported(Built(tmp_path), tmp_path, "sam", "wholly_given", "mast")
    assert (monthly_albedo(path), "as measured" in said) == ([GIVEN_ALBEDO] * 12, False)


@pytest.mark.parametrize("layout", ["sam", "epw"])
def test_a_product_of_planes_is_refused_for_one_with_ghi(albedometers, tmp_path, layout):
    product = albedometers.value("select distinct product from series where variable = 'gti_roof'")
    with pytest.raises(UsageError, match=f'"{product}" has no hourly GHI.*Hourly there: mast'):
        exported(albedometers, tmp_path, layout, "partly_given", product)


def test_the_page_shows_what_the_files_add_to_the_temperature(albedometers):
    with open_published(albedometers.folder / "warehouse.duckdb") as warehouse:
        parts = design.figures(Site(Reader(warehouse, ["briefly"]), "briefly"))
        [table] = [part for part in parts if part.title == "Weather"]
    assert table.rows[1][1:5] == ["+3.0", "", "", ""]


def test_the_offsets_are_the_masts_mean_less_the_sources(albedometers):
    months = albedometers("from temperature_offsets order by site_id, month").groupby("site_id")
    assert set(months.groups) == set(WARMER)
    masted, briefly = months.get_group("masted"), months.get_group("briefly")
    assert masted.offset_c.tolist() == pytest.approx([3, 2, -8, *[-1] * 9], abs=0.011)
    assert masted.basis.tolist() == ["measured"] * 3 + ["other_months"] * 9
    assert masted.n_hours.tolist() == [744, 696, 744, *[0] * 9]
    assert (set(briefly.mast), set(briefly.weather_product)) == ({"hut"}, {"era"})
    assert briefly.basis.tolist() == ["measured"] + ["implausible"] * 2 + ["too_few_hours"] * 9
    assert briefly.offset_c.dropna().tolist() == pytest.approx([3], abs=0.011)


@pytest.mark.parametrize(
    ("site", "offsets", "words"),
    [
        ("masted", [3, 2, -8, *[-1] * 9], "to that of mast by the month (Jan +3.0 Feb +2.0 Mar -8"),
        ("briefly", [3, *[0] * 11], "not brought to that of hut in Feb and Mar because"),
    ],
)
def test_a_year_that_the_mast_never_saw_gets_its_temperature(
    albedometers, tmp_path, site, offsets, words
):
    path, said = exported(albedometers, tmp_path, "sam", site, "mast", 2017)
    rows, given = sam_rows(path), weather.india().loc["2017"]
    added = np.array(offsets)[given.index.month - 1]
    np.testing.assert_allclose(rows.Temperature, given.temperature + added, atol=0.012)
    dew_point = pvlib.atmosphere.tdew_from_rh(given.temperature, given.relative_humidity)
    assert (dew_point > rows.Temperature).any() == (site == "masted")
    np.testing.assert_allclose(
        rows["Dew Point"], np.minimum(dew_point, rows.Temperature), atol=0.06
    )
    humidity = pvlib.atmosphere.rh_from_tdew(rows.Temperature, rows["Dew Point"])
    np.testing.assert_allclose(rows["Relative Humidity"], humidity, atol=0.2)
    assert words in said
    assert words in path.read_text().splitlines()[1]


def test_an_epw_without_humidity_is_written_with_a_warning(albedometers, tmp_path):
    path, said = exported(albedometers, tmp_path, "epw", "partly", "mast", 2017)
    rows = pvlib.iotools.read_epw(path)[0]
    assert (set(rows.temp_dew), set(rows.ghi_infrared)) == ({99.9}, {9999})
    assert rows.total_sky_cover.max() <= 10
    for text in (said, path.read_text().splitlines()[6]):
        assert "no humidity. EnergyPlus will run it with a dew point of 3 C" in text


def test_a_gap_takes_the_near_day_that_is_most_like_its_own():
    days = np.repeat(np.arange(365.0), 24).reshape(365, 24)
    days[100], days[[107, 200], :12], days[300] = [-5] * 12 + [np.nan] * 12, -5, np.nan
    filled = from_like_days(days.ravel(), np.ones(8760, bool)).reshape(365, 24)
    assert (set(filled[100, 12:]), set(filled[300])) == ({107}, {299})
