"""The report of the real studies."""

import numpy as np
import pytest

from sunhouse.report import climate, sources
from sunhouse.report.reading import Reader, Site
from sunhouse.warehouse import open_published

pytestmark = pytest.mark.xdist_group("others")


def figure(others, site, module, title):
    with open_published(others.folder / "warehouse.duckdb") as warehouse:
        parts = module.figures(Site(Reader(warehouse, [site]), site))
        return next(own for own in parts if own.title == title)


def test_champaigns_julys_have_their_precipitation_their_line_and_the_tables_verdict(study):
    others = study("others")
    chart = figure(others, "champaign", climate, "A month by year, beside precipitation")
    sun, fit, rain = (trace for trace in chart.traces if trace["meta"] == 6)
    years, values = np.array([pair for pair in zip(sun["x"], sun["y"], strict=True) if pair[1]]).T
    assert fit["y"] == pytest.approx(np.polyval(np.polyfit(years, values, 1), fit["x"]), abs=0.01)
    trend = others.row("from trends where site_id = 'champaign' and month = 7")
    assert ("more than chance" in chart.choices[6]) == trend.is_significant
    totals = dict(
        others.rows("""
            select year(date), sum(value_mm) from daily_weather
            where site_id = 'champaign' and variable = 'precipitation' and month(date) = 7
            group by all""")
    )
    drawn = {year: mm for year, mm in zip(rain["x"], rain["y"], strict=True) if mm is not None}
    assert drawn == pytest.approx(totals, rel=0.04, abs=0.5)
    r = np.corrcoef(values[np.isin(years, list(drawn))], list(drawn.values()))[0, 1]
    assert float(chart.choices[6][9:14]) == pytest.approx(r, abs=0.011)


def test_an_airport_credits_the_station_that_it_was_checked_on(study):
    rows = figure(study("others"), "madison", sources, "Sources and credits").rows
    credits = {row[0]: row[-1] for row in rows}
    assert "Environmental Information" in credits["meyers_dale"]
    assert "Global Monitoring Laboratory" in credits["solrad at madison_campus"]
