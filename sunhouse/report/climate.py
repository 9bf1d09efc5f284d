"""A site's long-term record: its years, trends and breaks."""

from sunhouse.report import providers, splices
from sunhouse.report.networks import TREND_CAPTION, TREND_COLUMNS, WITH_SEASONS
from sunhouse.report.parts import (
    KWH_M2,
    MJ_M2,
    MONTH_AXIS,
    MONTHS,
    Chart,
    Parts,
    Spec,
    bars,
    findings,
    guide,
    line,
    notes,
    second_axis,
    style,
    table,
    year_axis,
)
from sunhouse.report.reading import Rows, Site

VERDICT = """
    if(is_significant, 'more than chance', 'may be chance') || case
        when has_break then '; spans a break'
        when (site_id, product) in (select (site_id, product) from station_faults)
        then '; faulty sensor' else '' end"""
# A correction has the years of its source, so it is drawn only if it is the best estimate.
_RECORDS = """
    (from shown where variable = 'ghi' and not is_typical_year and not is_member
        and (is_best or made_by != 'corrected'))"""
_TRENDS = f"""
    select trends.*, is_best, {VERDICT} as verdict,
        1000 * slope_low_adjusted_w_m2_per_year / trends.mean_w_m2 as low,
        1000 * slope_high_adjusted_w_m2_per_year / trends.mean_w_m2 as high
    from trends inner join {_RECORDS} using (site_id, product, variable)
    where month > 0 order by not is_best, product, month"""
_PERIODS = f"""
    select *, product || if(variable = 'ghi', '', ' (' || quantity(variable) || ')') as name
    from {WITH_SEASONS}
    where is_recommended and not is_network
        or (site_id, product, variable) in (select (site_id, product, variable) from {_RECORDS})
    order by place_of(variable), not is_recommended, product, not is_whole_record, from_year"""
# Runs of years that the same references judged, of the records whose trends the page shows.
_JUDGED = f"""
    select site_id, product, min(year) as first_year, max(year) as last_year,
        coalesce(nullif(array_to_string(judged_by, ', '), ''), 'None: these years are untested.')
            as names
    from (
        select *, year - row_number() over (partition by site_id, product, judged_by order by year)
            as run
        from break_references semi join {_RECORDS} using (site_id, product, variable)
        qualify max(n_references) over (partition by site_id) > 0
    )
    group by site_id, product, judged_by, run order by product, first_year"""
_BREAKS = f"""
    select *, replace(kind, '_', ' ') as cause, year(date) + (month(date) - 7) / 12 as year
    from breaks semi join {_RECORDS} using (site_id, product, variable) order by date, product"""
_FEWEST_YEARS = 4


def figures(site: Site) -> Parts:
    yield notes(findings(site, "trend", "sunshine", "splice"))
    yield from providers.figures(site)
    yield _years(site)
    yield table(
        "Trends",
        f"{TREND_CAPTION} The overview quotes the first row.",
        site(_PERIODS),
        {"Series": "{name}", **TREND_COLUMNS},
    )
    yield _slopes(site)
    yield _month_by_year(site)
    yield table(
        "Breaks",
        "Steps in a series' level, and changes in how an airport reports cloud.",
        site(_BREAKS),
        {
            "Series": "{product}",
            "Month": "{date:%b %Y}",
            "Kind": "{cause}",
            "Size (%)": "{size_pct:+z.1f}",
            "Evidence": "{explanation}",
        },
        is_extra=True,
    )
    yield table(
        "References for breaks",
        "The records that each series was compared with in the search for steps in its level.",
        site.if_built("break_references", _JUDGED),
        {"Series": "{product}", "Years": "{first_year}-{last_year}", "References": "{names}"},
        is_extra=True,
    )
    yield from splices.figures(site)


def _with_gaps(years: list[int], values: list[float]) -> tuple[list[int], list[float | None]]:
    known = dict(zip(years, values, strict=True))
    every = list(range(years[0], years[-1] + 1))
    return every, [known.get(year) for year in every]


def _years(site: Site) -> Chart:
    years = site(f"""
        select site_id, product, is_best, list(year order by year) as years,
            list(round(energy_kwh_m2 * yearly.n_days, 1) order by year) as totals
        from yearly inner join {_RECORDS} using (site_id, product, variable)
        group by site_id, product, is_best
        qualify max(count(*)) over (partition by site_id) >= {_FEWEST_YEARS}
        order by not is_best, product""")
    traces = [
        line(*_with_gaps(row["years"], row["totals"]), row["product"], "lines+markers")
        | (style(n, 8, 2.6) if row["is_best"] else style(n, 6, 1))
        for n, row in enumerate(years)
    ]
    assessed = site("from assessments where variable = 'ghi' and horizon_years = 1")
    if traces and assessed:
        span = assessed["first_year"] + assessed["last_year"]
        traces.append(guide(span, assessed["p50_kwh_m2"] * 2, "P50"))
    rule = {"type": "line", "yref": "paper", "y0": 0, "y1": 1}
    rule |= {"line": {"dash": "dash", "width": 1, "color": "#555"}}
    shapes = [rule | {"x0": year, "x1": year} for year in sorted(set(site(_BREAKS)["year"]))]
    axis = year_axis([year for row in years for year in row["years"]])
    return Chart(
        "Annual totals",
        "GHI in each year that has all its months."
        + (" The heavy line is the best estimate." if any(years["is_best"]) else "")
        + (" Upright dashes mark breaks." if shapes else ""),
        traces,
        "Year",
        f"GHI ({KWH_M2} a year)",
        {"shapes": shapes, "showlegend": True, "xaxis": axis, "yaxis": {"tickformat": ",d"}},
        is_wide=True,
    )


def _slope_traces(rows: Rows, choice: int) -> list[Spec]:
    traces = []
    for verdict, own in rows.by("verdict").items():
        slopes = own["slope_pct_per_decade"]
        margins = [round(high - slope, 3) for high, slope in zip(own["high"], slopes, strict=True)]
        is_significant, is_doubtful = own.first["is_significant"], ";" in verdict
        looks = style(1 if is_doubtful else 0)
        symbol = ("diamond" if is_doubtful else "circle") + ("" if is_significant else "-open")
        looks["marker"] |= {"symbol": symbol, "size": 8}
        whiskers = {"array": margins, "thickness": 1.2, "width": 0}
        name = verdict.capitalize()
        traces.append(
            line(own["month"], slopes, name, "markers", error_y=whiskers, meta=choice, **looks)
        )
    return traces


def _slopes(site: Site) -> Chart:
    products = site(_TRENDS).by("product")
    return Chart(
        "Trends by month",
        "Each calendar month's trend with its interval. Of twelve months, one may well pass by "
        "luck, so the text above names a month only if it passes a stricter test.",
        [trace for n, own in enumerate(products.values()) for trace in _slope_traces(own, n)],
        "Month",
        "Trend of GHI (% a decade)",
        {"xaxis": MONTH_AXIS, "showlegend": True},
        choices=list(products),
    )


def _month_by_year(site: Site) -> Chart:
    """Petersen's figure. It opens at the month whose trend is the least likely to be chance."""
    months = site(f"""
        with rain as (
            select site_id, date_trunc('month', date)::date as date,
                avg(value_mm) * day(last_day(min(date))) as total_mm
            from daily_weather where variable = 'precipitation' group by 1, 2
            having count(*) >= 0.8 * day(last_day(min(daily_weather.date)))
        )
        select site_id, month(date) as month, list(year(date) order by date) as years,
            list(round(energy_mj_m2, 2) order by date) as radiation,
            list(round(total_mm) order by date) as rain
        from monthly semi join (from {_RECORDS} where is_best) using (site_id, product, variable)
        left join rain using (site_id, date)
        group by all having count(*) >= {_FEWEST_YEARS} order by month""")
    trends = {row["month"]: row for row in site(_TRENDS).where("is_best", True)}
    links = site("select site_id, product, month, r from precipitation_trends where r is not null")
    r = {row["month"]: row["r"] for row in links.where("product", site.best.get("product"))}
    totals = [total for row in months for total in row["rain"] if total is not None]
    layout: Spec = {"xaxis": year_axis([year for row in months for year in row["years"]])}
    if has_rain := bool(totals):
        layout["yaxis2"] = second_axis("Precipitation (mm)") | {"range": [0, 1.3 * max(*totals, 1)]}
    traces, names, chances = [], [], []
    for n, row in enumerate(months):
        years, month = row["years"], row["month"]
        name = MONTHS[month - 1] + (f" (r = {r[month]:+z.2f})" if month in r else "")
        own = [line(*_with_gaps(years, row["radiation"]), "GHI", "lines+markers", **style(0, 6))]
        if trend := trends.get(month):
            ends, middle = [years[0], years[-1]], sum(years) / len(years)
            fit = (trend["mean_w_m2"] + trend["slope_w_m2_per_year"] * (y - middle) for y in ends)
            own.append(guide(ends, [round(0.0864 * v, 3) for v in fit], "Trend"))
            name += f": {trend['verdict']}"
        names.append(name)
        if has_rain:
            own.append(bars(years, row["rain"], "Precipitation", 1, yaxis="y2", opacity=0.4))
        traces += [trace | {"meta": n} for trace in own]
        chances.append(trend["p_value_adjusted"] or 0 if trend else 1)
    return Chart(
        "A month by year" + (", beside precipitation" if has_rain else ""),
        "The best estimate in one calendar month of each year."
        + (" It opens at the month with the clearest trend." if trends else "")
        + (" r is its correlation with that month's precipitation." if r else ""),
        traces,
        "Year",
        f"GHI ({MJ_M2} a day)",
        layout,
        is_extra=not trends,
        choices=names,
        chosen=chances.index(min(chances)) if chances else 0,
    )
