"""Every number in each site's opening section, as a browser reads it, against its table."""

import re
from datetime import UTC, datetime

import numpy as np
import pytest

from sunhouse.files import file_stem

LEVELS = (50, 75, 90, 95, 99)
HORIZONS = {1: "One year", 10: "10 years", 25: "25 years"}
SOURCES = ("product", "instrument", "record_length", "variability", "climate")
READ = """pages => pages.map(html => {
    const opening = new DOMParser().parseFromString(html, "text/html").getElementById("opening");
    const text = node => node.textContent.replace(/\\s+/g, " ").trim();
    const figures = [...opening.querySelectorAll("figure")].map(figure => {
        const chart = figure.querySelector("script");
        figure.remove();
        return [text(figure.querySelector("h3")), {
            caption: text(figure.querySelector("figcaption p")),
            traces: chart && JSON.parse(chart.textContent).data,
            rows: [...figure.querySelectorAll("tr")].map(row => [...row.cells].map(text)),
        }];
    });
    const tiles = [...opening.querySelectorAll(".tiles div")].map(tile => {
        tile.remove();
        return [text(tile.querySelector("dt")), text(tile.querySelector("b"))];
    });
    return [text(opening), Object.fromEntries(tiles), Object.fromEntries(figures)];
})"""


def numbers(text):
    return re.findall(r"(?<![\w.])\d(?:[\d,.]*\d)?", text)


def check_headline(text, tiles, best, ghi, budget, series, n_warnings):
    if "ghi" not in best.index:
        assert (tiles, "no record of global" in text) == ({}, True)
        return
    own = best.loc["ghi"]
    assert f"The series to use is {own['product']} (" in text
    for sentence in [own.reason, *sorted(set(best.caveat.dropna()), key=len, reverse=True)]:
        assert sentence.replace("/m2", "/m²") in text
        text = text.replace(sentence.replace("/m2", "/m²"), "")
    for product in best["product"]:
        text = text.replace(f"is {product}", "")
    dates = [series.first_date, series.last_date][: 2 * (not series.is_typical_year)]
    period = numbers(" ".join(f"{date:%Y-%m-%d}" for date in dates if date == date))
    if len(ghi):
        year, life = ghi.loc[1], ghi.loc[25]
        p50, p90 = f"{year.p50_kwh_m2:,.0f}", f"{year.p90_kwh_m2:,.0f}"
        said = [p50, p90, "90", *map(str, (year.n_years, year.first_year, year.last_year))]
        if year.last_year < datetime.now(UTC).year - 5:  # The caveat for an old record.
            said.insert(3, str(year.last_year))
        if year.n_years < 10:  # The caveat for a short record.
            said.insert(3, str(year.n_years))
        expected = {
            "P50": p50,
            "P90, one year": p90,
            "P90, 25 years": f"{life.p90_kwh_m2:,.0f}",
            "Uncertainty, one year": f"{year.sigma_pct:.1f}%",
        }
    elif not np.isnan(own.energy_kwh_m2):
        sigma = np.hypot.reduce(budget.query("variable == 'ghi' and horizon_years == 1").sigma_pct)
        expected = {"Mean": f"{own.energy_kwh_m2:.2f}", "Uncertainty of that mean": f"{sigma:.1f}%"}
        said = [expected["Mean"], *period]
    else:
        expected, said = {}, period
    assert tiles == expected
    assert numbers(text) == said + [str(n_warnings)] * bool(n_warnings)


def check_exceedance(figures, assessed):
    if assessed.empty:
        return
    assessed = assessed.sort_values(["variable", "horizon_years"], ascending=[False, True])
    totals = assessed[[f"p{level}_kwh_m2" for level in LEVELS]].to_numpy()
    assert figures.pop("Exceedance")["rows"] == [
        ["Quantity", "Over", *(f"P{level}" for level in LEVELS), "Uncertainty (%)"],
        *(
            [row.variable.upper(), HORIZONS[row.horizon_years]]
            + [f"{total:,.0f}" for total in own]
            + [f"{row.sigma_pct:.1f}"]
            for row, own in zip(assessed.itertuples(), totals, strict=True)
        ),
    ]
    if "ghi" in set(assessed.variable):
        traces = figures.pop("Exceedance curve")["traces"]
        assert [trace["name"] for trace in traces[::2]] == list(HORIZONS.values())
        for curve, marks, own in zip(traces[::2], traces[1::2], totals[:3], strict=True):
            assert (marks["y"], marks["x"]) == (list(LEVELS), pytest.approx(own, abs=0.06))
            assert np.interp(LEVELS, curve["y"], curve["x"]) == pytest.approx(own, rel=2e-3)


def check_budgets(figures, budget, assessed, best):
    with_a_mean = {"ghi"} & set(best.energy_kwh_m2.dropna().index)
    for variable in {*with_a_mean, *assessed.variable} & set(budget.variable):
        own = budget[budget.variable == variable].set_index(["source", "horizon_years"])
        totals = assessed[assessed.variable == variable].set_index("horizon_years").sigma_pct
        if totals.empty:
            totals = {1: np.hypot.reduce(own.xs(1, level=1).sigma_pct)}
        horizons = [years for years in HORIZONS if years in totals]
        sources = [source for source in SOURCES if (source, 1) in own.index]
        _, *rows, total = figures.pop(f"Uncertainty budget, {variable.upper()}")["rows"]
        assert total[1:-1] == [f"{totals[years]:.1f}" for years in horizons]
        for source, (_, *sigmas, basis) in zip(sources, rows, strict=True):
            assert sigmas == [f"{own.sigma_pct[source, years]:.1f}" for years in horizons]
            assert basis == own.basis[source, 1] or (source, numbers(basis)) == ("variability", [])


def check_months(figures, months, assessed, best):
    if months.empty:
        return
    header, *rows = figures.pop("The months in figures")["rows"]
    printed = {row[0].lower(): dict(zip(header[1:], row[1:], strict=True)) for row in rows}
    traces = figures.pop("The months")["traces"] if "ghi" in printed else []
    drawn = {trace["name"].lower(): trace for trace in traces}
    assert set(printed) == set(months.variable)
    for variable, own in months.groupby("variable"):
        p50 = assessed[assessed.variable == variable].p50_kwh_m2
        own = own[own.is_whole] if len(p50) else own
        totals = (own.energy_kwh_m2 * own.date.dt.days_in_month).groupby(own.date.dt.month)
        means = totals.mean()
        expected = [*means, *[p50.iloc[0] if len(p50) else means.sum()] * (len(means) == 12)]
        shown = [float(text.replace(",", "")) for text in printed[variable].values() if text]
        assert shown == pytest.approx(expected, abs=0.5001)
        if len(means) == 12:
            assert shown[-1] == pytest.approx(365.25 * best.energy_kwh_m2[variable], 4e-3, 0.6)
        if trace := drawn.get(variable):
            kept = [n for n, value in enumerate(trace["y"]) if value is not None]
            x, y = (np.array(trace[axis])[kept].astype(float) for axis in "xy")
            assert (list(x), y) == (list(means.index), pytest.approx(means.to_numpy(), abs=1e-3))
            if variable == "ghi" and totals.size().max() > 1:
                up, down = (np.array(trace["error_y"][k])[kept] for k in ("array", "arrayminus"))
                assert list(y + up) == pytest.approx(list(totals.max()), abs=0.01)
                assert list(y - down) == pytest.approx(list(totals.min()), abs=0.01)


def check_adaptation(figures, assessed):
    table = figures.pop("P50 before and after adaptation", {"rows": [[]]})
    for quantity, _, years, *cells in table["rows"][1:]:
        before, after, change = (float(cell.replace(",", "")) for cell in cells)
        assert change == pytest.approx(100 * (after / before - 1), abs=0.2)
        if len(set(years.split(" of "))) == 1:
            p50 = assessed[assessed.variable == quantity.lower()].p50_kwh_m2.iloc[0]
            assert after == round(p50)


def check_openings(built, folder, page):
    """Returns how many sites have a P90."""
    sites = built.column("select site_id from sites")
    paths = [folder / "sites" / f"{file_stem(site)}.html" for site in sites]
    cut = [path.read_text(encoding="utf-8").partition("</section>")[0] for path in paths]
    tables = [
        built(f"from ({query}) where variable in ('ghi', 'dni')")
        for query in (
            "from best_estimates",
            "from assessments",
            "from uncertainty_budget",
            "from series semi join best_estimates using (site_id, product, variable)",
            """
            select *, (site_id, product, variable, year(date))
                in (select (site_id, product, variable, year) from yearly) as is_whole
            from monthly semi join best_estimates using (site_id, product, variable)""",
        )
    ]
    warned = built.column("select site_id from warnings")
    for site, (text, tiles, figures) in zip(sites, page.evaluate(READ, cut), strict=True):
        best, assessed, budget, series, months = (own[own.site_id == site] for own in tables)
        best = best.set_index("variable")
        ghi = assessed[assessed.variable == "ghi"].set_index("horizon_years")
        series = next(series[series.variable == "ghi"].itertuples(), None)
        print(site)
        assert [own["caption"] for own in figures.values() if numbers(own["caption"])] == []
        check_headline(text, tiles, best, ghi, budget, series, warned.count(site))
        check_exceedance(figures, assessed)
        check_budgets(figures, budget, assessed, best)
        check_months(figures, months, assessed, best)
        check_adaptation(figures, assessed)
        assert list(figures) == [], "a figure that nothing checks"
    return tables[1].site_id.nunique()


@pytest.mark.xdist_group("demo")
def test_the_demos_openings(demo, reported, page):
    assert check_openings(demo, reported(demo), page) > 1


@pytest.mark.xdist_group("lab")
def test_the_openings_of_odd_records(lab, reported, page):
    assert check_openings(lab, reported(lab), page) > 1
    assert lab.value("select count(caveat) from assessments") > 0


@pytest.mark.xdist_group("satellites")
def test_sterlings_opening_with_its_dni(study, reported, page):
    sterling = study("sterling")
    assert check_openings(sterling, reported(sterling), page) == 1
    assert "dni" in sterling.column("select variable from assessments")
