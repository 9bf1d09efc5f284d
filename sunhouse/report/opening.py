"""A site's opening section: the numbers, and how far to trust them."""

from collections.abc import Iterator
from statistics import NormalDist

import numpy as np

from sunhouse.report.parts import (
    KWH_M2,
    MONTH_AXIS,
    Chart,
    Parts,
    Spec,
    Table,
    bars,
    by_month,
    line,
    style,
    table,
)
from sunhouse.report.reading import Record, Site
from sunhouse.udfs.plugin import thresholds

_SHORT_YEARS = thresholds()["climate"]["short_years"]
_OLD_YEARS = 5
_LEVELS = (50, 75, 90, 95, 99)
_SCORES = [NormalDist().inv_cdf(level / 100) for level in _LEVELS]
_CURVE = np.linspace(-_SCORES[-1], _SCORES[-1], 41)
_CURVE_PCT = [round(100 * NormalDist().cdf(z), 2) for z in _CURVE]
_SOURCES = {
    "product": "The series",
    "instrument": "The instrument",
    "record_length": "Length of record",
    "variability": "Year-to-year weather",
    "climate": "The climate's change",
}
_LOW_SUN = (
    " The change counts every daylight hour, so it can differ from the bias of hourly pairs, which "
    "leave out a low sun."
)
_ASSESSMENTS = """
    select *, upper(variable) as quantity,
        if(horizon_years = 1, 'One year', horizon_years || ' years') as horizon
    from assessments where variable in ('ghi', 'dni') order by variable != 'ghi', horizon_years"""
_BEST = """
    select *, best.product as product from best_estimates as best
    inner join series using (site_id, product, variable) where variable in ('ghi', 'dni')"""
_BUDGET = """
    from uncertainty_budget where variable in ('ghi', 'dni')
    order by variable != 'ghi', horizon_years desc"""
# An assessed series counts its whole years alone, so that its months add up to its P50.
MONTHS_OF_P50 = """
    select site_id, variable, date, energy_kwh_m2 * day(last_day(date)) as total
    from monthly semi join (from shown where is_best) using (site_id, product, variable)
    left join (from assessments where horizon_years = 1) using (site_id, variable)
    qualify first_year is null or year(date) between first_year and last_year
        and count(*) over (partition by site_id, variable, year(date)) = 12"""
_ADAPTED = """
    with
        years as (
            select site_id, product, variable, year, energy_kwh_m2 * n_days as total from yearly
            where variable in ('ghi', 'dni')
        ),
        sources as (
            select site_id, variable, best.product, own.product as source
            from (from shown where is_best and kind = 'corrected') as best
            inner join shown as own using (site_id, variable)
            where if(best.derivation = 'fused', own.kind in ('satellite', 'model'),
                own.product = coalesce(best.source_product, best.made_of))
        )
    select site_id, upper(variable) as quantity, source, n_years, count(*) as n_shared,
        avg(raw.total) as before, avg(own.total) as after, 100 * (after / before - 1) as change_pct
    from sources
    inner join (from assessments where horizon_years = 1) using (site_id, product, variable)
    inner join years as own using (site_id, product, variable)
    inner join (select * rename (product as source) from years) as raw
        using (site_id, source, variable, year)
    where year between first_year and last_year and raw.total > 0
    group by site_id, variable, source, n_years order by variable != 'ghi', source"""
_MONTHS = f"""
    with months as (from ({MONTHS_OF_P50}) where variable in ('ghi', 'dni'))
    select site_id, month(date) as month,
        avg(total) filter (variable = 'ghi') as ghi, avg(total) filter (variable = 'dni') as dni,
        min(total) filter (variable = 'ghi') as lowest,
        max(total) filter (variable = 'ghi') as highest,
        count(*) filter (variable = 'ghi') as n_years
    from months group by all order by month"""
_MONTHS_AND_YEAR = f"""
    with months as ({_MONTHS})
    from (
        select site_id, month, ghi, dni from months
        union all
        select site_id, 0, if(count(ghi) = 12, sum(ghi), null), if(count(dni) = 12, sum(dni), null)
        from months group by site_id having count(*) = 12
    ) order by month = 0, month"""


def headline(site: Site) -> Record:
    """What the template says before any figure."""
    ghi = {row["horizon_years"]: row for row in site(_ASSESSMENTS).where("variable", "ghi")}
    best = site(_BEST)
    budget = site(_BUDGET).where("variable", "ghi").where("horizon_years", 1)
    return {
        "best": best.where("variable", "ghi").first,
        "direct": best.where("variable", "dni").first,
        "year": ghi.get(1),
        "life": ghi[max(ghi)] if ghi else None,
        "short_years": _SHORT_YEARS,
        "old_years": _OLD_YEARS,
        "sigma_pct": sum(row["sigma_pct"] ** 2 for row in budget) ** 0.5,
    }


def figures(site: Site) -> Parts:
    yield _exceedance_curve(site)
    yield from _months_chart(site)
    yield table(
        "Exceedance",
        f"The mean annual total, in {KWH_M2}, that is exceeded with each probability. The "
        "weather's part takes Student's t, so a short record's P90 lies further from P50 than its "
        "uncertainty alone suggests.",
        site(_ASSESSMENTS),
        {
            "Quantity": "{quantity}",
            "Over": "{horizon}",
            **{f"P{level}": f"{{p{level}_kwh_m2:,.0f}}" for level in _LEVELS},
            "Uncertainty (%)": "{sigma_pct:.1f}",
        },
    )
    yield table(
        "P50 before and after adaptation",
        f"The mean annual total, in {KWH_M2}, of the best estimate and of what it is made from, "
        "over the assessed years that both have whole."
        + _LOW_SUN
        * (site.lead.get("resolution") == "hourly"),
        site(_ADAPTED),
        {
            "Quantity": "{quantity}",
            "Made from": "{source}",
            "Years": "{n_shared} of {n_years}",
            "Before": "{before:,.0f}",
            "After": "{after:,.0f}",
            "Change (%)": "{change_pct:+z.1f}",
        },
    )
    yield from _budgets(site)
    yield Table(
        "The months in figures",
        f"Mean totals of the best estimate, in {KWH_M2}, each rounded by itself. A single month "
        "is less certain than the year.",
        *by_month(site(_MONTHS_AND_YEAR), {"GHI": "{ghi:,.0f}", "DNI": "{dni:,.0f}"}),
    )


def _exceedance_curve(site: Site) -> Chart:
    traces: list[Spec] = []
    for n, row in enumerate(site(_ASSESSMENTS).where("variable", "ghi")):
        totals = np.array([row[f"p{level}_kwh_m2"] for level in _LEVELS])
        curve = totals[0] - np.sign(_CURVE) * np.interp(abs(_CURVE), _SCORES, totals[0] - totals)
        looks = style(n) | {"legendgroup": n}
        traces += [
            line(curve.round(1).tolist(), _CURVE_PCT, row["horizon"], hoverinfo="skip", **looks),
            line(totals.round(1).tolist(), _LEVELS, row["horizon"], "markers", **looks)
            | {"showlegend": False},
        ]
    return Chart(
        "Exceedance curve",
        "The chance that the mean over each number of years exceeds each total. Marks are "
        "the table's values.",
        traces,
        f"GHI ({KWH_M2} a year)",
        "Chance of exceeding (%)",
        {"xaxis": {"tickformat": ",d"}, "yaxis": {"tickvals": [10, 25, 50, 75, 90, 99]}},
    )


def _months_chart(site: Site) -> Iterator[Chart]:
    months = site(_MONTHS)
    if not any(months["n_years"]):
        return
    ghi = bars(months["month"], months["ghi"], "GHI")
    caption = "The best estimate's mean total in each month that it has."
    if max(months["n_years"]) > 1:
        caption += " Whiskers reach the lowest and the highest on record."
        ghi["error_y"] = {
            side: [row["ghi"] and round(abs(row[end] - row["ghi"]), 2) for row in months]
            for side, end in (("array", "highest"), ("arrayminus", "lowest"))
        } | {"color": "#111", "thickness": 1, "width": 3}
    ghi["marker"]["color"] = "#9ccbe8"
    traces = [ghi]
    if any(months["dni"]):
        traces.append(line(months["month"], months["dni"], "DNI", "lines+markers", **style(1)))
    yield Chart(
        "The months",
        caption,
        traces,
        "Month",
        f"{'Total' if traces[1:] else 'GHI'} ({KWH_M2} a month)",
        {"xaxis": MONTH_AXIS},
        is_wide=not site(_ASSESSMENTS).where("variable", "ghi"),
    )


def _budgets(site: Site) -> Iterator[Table]:
    for variable, rows in site(_BUDGET).by("variable").items():
        assessed = site(_ASSESSMENTS).where("variable", variable)
        has_mean = site(_BEST).where("variable", variable).first.get("energy_kwh_m2") is not None
        if not (assessed or (variable == "ghi" and has_mean)):
            continue
        horizons = {row["horizon_years"]: row["horizon"] for row in assessed} or {1: "Mean"}
        sigmas = {(row["source"], row["horizon_years"]): row["sigma_pct"] for row in rows}
        bases = {row["source"]: row["basis"] for row in rows}
        if "variability" in bases:  # Its published basis is for one horizon.
            bases["variability"] = (
                "The spread of annual totals, over the root of the years to come."
            )
        own_terms = {source: source for source in sorted(bases) if source not in _SOURCES}
        cells = [
            [name, *(f"{sigmas[source, years]:.1f}" for years in horizons), bases[source]]
            for source, name in (_SOURCES | own_terms).items()
            if source in bases
        ]
        totals = (sum(sigmas[source, years] ** 2 for source in bases) ** 0.5 for years in horizons)
        yield Table(
            f"Uncertainty budget, {variable.upper()}",
            "One standard error, in percent of the long-term mean."
            + ("" if assessed else " It leaves out how these years differ from others."),
            ["Source", *(f"{name} (%)" for name in horizons.values()), "Basis"],
            [*cells, ["Total", *(f"{total:.1f}" for total in totals), "Added in squares."]],
        )
