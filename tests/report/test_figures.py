"""What the published figures draw, against the hours and days that they come from."""

import json

import numpy as np
import pytest

from sunhouse.errors import UsageError
from sunhouse.flows.readers import formats
from sunhouse.report import (
    climate,
    design,
    evidence,
    overview,
    pages,
    quality,
    sources,
    splices,
    validation,
)
from sunhouse.report.period import Period
from sunhouse.report.reading import Reader, Site
from sunhouse.warehouse import open_published
from sunhouse.workspace import Workspace

pytestmark = pytest.mark.xdist_group("demo")


@pytest.fixture(scope="module")
def read(demo):
    with open_published(demo.folder / "warehouse.duckdb") as warehouse:
        yield Reader(warehouse, demo.column("select site_id from sites"))


def part(parts, title):
    return next(own for own in parts if own and own.title.startswith(title))


def test_seasons_add_up_to_the_year(demo):
    assert not demo.rows("""
        from clear_sky_comparison as year full join (
            select site_id, product, reference, reference_index, sum(n) as n,
                weighted_avg(estimate_index, n) as estimate_index
            from clear_sky_by_season group by all
        ) as seasons using (site_id, product, reference, reference_index)
        where year.n is distinct from seasons.n
            or abs(year.estimate_index - seasons.estimate_index) > 1e-9""")


def test_a_pooled_surface_weighs_sound_stations_by_their_sunshine(demo, read):
    chart = part(overview.SECTIONS["Across sites"](read), "Pooled error surface")
    _, product, place = chart.title.split(", ")
    bins = demo(
        """
        from error_surface inner join sites using (site_id)
        anti join (select site_id, product as reference from station_faults)
            using (site_id, reference)
        semi join (from coast_profile where is_fitted) using (site_id, product, reference)
        where product = ? and is_coastal = ? and clear_sky_index < 1.3""",
        product,
        place == "coastal",
    )
    assert f"over {bins.site_id.nunique()} sound stations" in chart.caption
    [mesh, *_] = chart.traces
    for (x, y), own in bins.groupby(["signed_cos_zenith", "clear_sky_index"]):
        errors = own.n * own.mbe_w_m2
        pooled = 100 * errors.sum() / (100 * errors / own.mbe_pct).sum()
        if np.isfinite(pooled) and own.mbe_pct.all():
            assert mesh["z"][mesh["y"].index(y)][mesh["x"].index(x)] == pytest.approx(
                pooled, abs=0.06
            )


def test_the_airports_first_week_is_the_first_seven_days_of_march(demo, read):
    site, station, at = demo.rows(
        "select site_id, reference, reference_site_id from validation where subset = 'week_01' "
        "order by all"
    )[0]
    chart = part(validation.figures(Site(read, site)), "The airport model week by week")
    days = demo(
        """
        select model.energy_mj_m2 as modelled, ground.energy_mj_m2 as measured
        from daily as model inner join daily as ground using (date, variable)
        where (model.site_id, model.product, ground.site_id, ground.product)
            = (?, 'meyers_dale', ?, ?) and month(date) = 3 and day(date) <= 7""",
        site,
        at,
        station,
    ).mean()
    first = {trace["name"]: trace["y"][0] for trace in chart.traces}
    assert [first[station], first["meyers_dale"]] == pytest.approx(list(days)[::-1], abs=1e-3)


def test_each_trends_verdict_is_that_of_its_finding(demo, read):
    said = demo.rows(
        "select site_id, product, message from findings where topic = 'trend' and position = 6"
    )
    assert said
    for site, product, message in said:
        table = next(own for own in climate.figures(Site(read, site)) if own.title == "Trends")
        [(slope, interval, verdict)] = [row[2:5] for row in table.rows if row[0] == product]
        assert verdict.partition(";")[0] in message
        assert ("spans a break" in verdict) == ("spans a break" in message)
        assert f"{slope}% a decade ({interval})" in message.replace("-0.0", "+0.0")


def test_the_overlap_shows_each_records_own_months(demo, read):
    splice = demo("from splices where variable = 'ghi' order by site_id").iloc[0]
    chart = part(splices.figures(Site(read, splice.site_id)), "The two records")
    assert len(chart.traces) == 3
    for trace in chart.traces:
        months = "select date::varchar, value_w_m2 from monthly where (site_id, product) = (?, ?)"
        own = dict(demo.rows(f"{months} and variable = 'ghi'", splice.site_id, trace["name"]))
        assert trace["y"] == pytest.approx([own[month] for month in trace["x"]], rel=0.01)


def test_the_map_of_qc_has_each_daylight_hour_in_its_place(demo, read):
    site, product = demo.rows("select site_id, product from qc_losses order by n_hours desc")[0]
    parts = quality.figures(Site(read, site))
    [trace] = part(parts, f"Coverage and QC, {product}").traces
    drawn = {
        (day, hour, is_usable)
        for day, *masks in json.loads(trace["days"])
        for is_usable, mask in zip((True, False), masks, strict=True)
        for hour in range(24)
        if mask >> hour & 1
    }
    hours = """
        select start_local::date - ?::date, hour(start_local), is_usable from hourly
        where (site_id, product, variable) = (?, ?, 'ghi') and is_daylight"""
    assert drawn == set(demo.rows(hours, trace["x0"], site, product))


def test_a_handful_of_stations_draw_no_contours(read, monkeypatch):
    def contours():
        return [own for own in overview.SECTIONS["Climate"](read) if "Monthly means" in own.title]

    assert contours() == []
    monkeypatch.setattr(overview, "FEWEST_FOR_CONTOURS", 3)
    assert contours()[0].choices[0] == "Jan"


def test_more_sites_need_no_more_queries(demo, tmp_path, monkeypatch):
    queries, run = [], Reader.__call__

    def counted(self, query, **given):
        queries.append((query, *given.values()))
        return run(self, query, **given)

    monkeypatch.setattr(Reader, "__call__", counted)
    (tmp_path / "warehouse.duckdb").symlink_to(demo.folder / "warehouse.duckdb")
    pages.write_report(Workspace(tmp_path))
    texts = [query for query, *given in queries if not given]
    assert max(map(texts.count, texts)) <= 2
    of_faults = [query for query, *_ in queries if "$product" in query]
    assert len(of_faults) <= 5 * demo.value("select count(*) from faults")
    assert len(queries) - len(of_faults) < 90
    assert sum("from hourly\n" in text for text in texts) == 1


def test_real_data_is_credited_and_simulated_data_is_not(demo, read):
    credits = {
        site: {row[-1] for row in part(sources.figures(Site(read, site)), "Sources").rows}
        for site in demo.column("select site_id from series")
    }
    for site, is_simulated in demo.rows("select site_id, is_simulated from sites"):
        assert (credits[site] == {"Simulated: not measurements"}) == is_simulated
    anyones = {"epw", "netcdf", "pvsyst", "sam", "table", "toa5"}
    with_data = {name for name in formats() if not name.endswith("stations")}
    assert with_data - set(sources.CREDITS) == anyones


def test_a_page_explains_only_the_columns_and_methods_that_it_has(read):
    def said(site):
        own = Site(read, f"simulated_{site}")
        scores = part(validation.figures(own), "Before and after")
        return scores.caption, " ".join(next(sources.figures(own)).sentences)

    (corrected, adapting), (calibrated, calibrating) = said("pier"), said("west_airport")
    assert "final bias" in corrected and "final bias" not in calibrated
    assert "sets a product's level" in adapting and "Calibration" not in adapting
    assert "Calibration" in calibrating and "sets a product's level" not in calibrating


def test_a_site_that_nothing_has_checked_has_no_section_on_validation(read):
    site = Site(read, "simulated_north_airport")
    assert not any(validation.figures(site))
    assert part(design.figures(site), "Sky cover")


def test_shade_is_shown_on_days_of_the_months_in_which_it_falls(demo, read):
    *_, days = evidence.of_faults(Site(read, "simulated_orchard"))
    months = demo.column("select unnest(months) from shading where site_id = 'simulated_orchard'")
    assert 6 not in months
    assert int(days.layout["xaxis"]["range"][0][5:7]) in months


def test_an_unknown_site_is_refused_with_the_nearest(demo):
    site = demo.value("select min(site_id) from sites")
    with pytest.raises(UsageError, match=f'Did you mean "{site}"'):
        pages.write_assessment(Workspace(demo.folder), f"{site}x")


def test_a_short_record_says_that_it_has_no_normal_or_p50(demo, tmp_path):
    site, first = demo.rows("""
        select site_id, min(date) from monthly semi join (from series where kind = 'ground'
            and not is_typical_year) using (site_id, product, variable)
        anti join assessments using (site_id)
        anti join (from anomalies where normal_w_m2 is not null) using (site_id)
        group by all order by all""")[0]
    (tmp_path / "warehouse.duckdb").symlink_to(demo.folder / "warehouse.duckdb")
    [path] = pages.write_periods(Workspace(tmp_path), Period(first, first.replace(day=20)), site)
    text = path.read_text(encoding="utf-8")
    assert "There is no normal" in text and "There is no P50" in text
    assert "<h3>Totals</h3>" in text and "Against the normal" not in text
