"""A site's charts of its resource and its trends."""

from sunhouse.report.parts import (
    COLOURS,
    KWH_M2,
    MONTH_AXIS,
    MONTHS,
    W_M2,
    Chart,
    Parts,
    Reader,
    Rows,
    Table,
    line,
)

_PARAMETERS = {
    "insolation_kwh_m2": f"Insolation ({KWH_M2} a day)",
    "clear_sky_kwh_m2": "Clear sky",
    "toa_kwh_m2": "Top of atmosphere",
    "diffuse_kwh_m2": "Diffuse",
    "direct_normal_kwh_m2": "Direct normal",
    "tilt_latitude_kwh_m2": "Tilted at the latitude",
    "tilt_90_kwh_m2": "Vertical",
    "tilt_optimum_kwh_m2": "At the best tilt",
    "optimum_tilt_deg": "Best tilt (degrees)",
    "clearness": "Clearness (ratio)",
    "cloud_pct": "Cloud (%)",
    "minimum_pct": "Lowest year (%)",
    "maximum_pct": "Highest year (%)",
    "no_sun_3d_days": "No-sun days in 3",
    "no_sun_7d_days": "No-sun days in 7",
    "no_sun_month_days": "No-sun days in the month",
    "daylight_h": "Daylight (h)",
    "n_years": "Years",
}


def resource(read: Reader) -> Parts:
    means = read(
        "select product, month, mean_w_m2 * 0.024 as insolation from climatology_monthly "
        "where site_id = $site and variable = 'ghi' order by all"
    )
    if means:
        traces = [
            line(own["month"], own["insolation"], product, "lines+markers")
            for product, own in means.by("product")
        ]
        layout = {"xaxis": MONTH_AXIS, "yaxis": {"rangemode": "tozero"}, "showlegend": True}
        yield Chart(
            "Monthly means",
            "Each over its own years.",
            traces,
            "Month",
            f"Insolation ({KWH_M2} a day)",
            layout,
            True,
        )
    months = read(
        "from resource_monthly semi join (from findings where topic = 'resource') using "
        "(site_id, product) where site_id = $site order by month"
    )
    for product, own in months.by("product"):
        rows = [
            (
                title,
                *(
                    None
                    if v is None
                    else round(v, 2)
                    if name.endswith(("m2", "ness"))
                    else round(v, 1)
                    for v in own[name]
                ),
            )
            for name, title in _PARAMETERS.items()
            if any(value is not None for value in own[name])
        ]
        header = ["", *(MONTHS[month - 1] for month in own["month"])]
        yield Table(
            f"Solar resource, {product}",
            "The table resource_monthly has the whole SSE set.",
            Rows(header, rows),
        )
    yield Table(
        "Annual totals",
        f"In {KWH_M2}, from year-to-year variation alone; the record's own error is not included.",
        read("""
        select product as Product, n_years as Years, round(p50_kwh_m2)::integer as P50,
            round(p90_kwh_m2)::integer as P90, round(p99_kwh_m2)::integer as P99,
            if(has_break, 'Spans a break, so it mixes two levels', '') as Caveat
        from resource_annual where site_id = $site order by all"""),
    )


def trends(read: Reader) -> Parts:
    years = read("""
        select product, year, value_w_m2, mean_w_m2 + slope_w_m2_per_year * (year - avg(year)
            over (partition by product)) as fit
        from yearly semi join (from series where not is_trial and not is_typical_year) using
            (site_id, product, variable)
        left join (from trends where month = 0) using (site_id, product, variable)
        where site_id = $site and variable = 'ghi'
        qualify count(*) over (partition by product) >= 4 order by all""")
    if years:
        traces = []
        for n, (product, own) in enumerate(years.by("product")):
            colour = COLOURS[n % len(COLOURS)]
            traces.append(
                line(
                    own["year"],
                    own["value_w_m2"],
                    product,
                    "markers",
                    marker={"color": colour, "size": 8},
                )
            )
            traces.append(
                line(
                    own["year"],
                    own["fit"],
                    product,
                    line={"color": colour, "width": 1.5},
                    showlegend=False,
                )
            )
        breaks = read(
            """
            select distinct year(date) + (month(date) - 7) / 12 as x,
                replace(kind, '_', ' ') as kind, kind = 'level' as is_level from breaks
            where site_id = $site and variable = 'ghi'
                and product in (select unnest($products))""",
            products=[p for p, _ in years.by("product")],
        )
        style = {
            "type": "line",
            "yref": "paper",
            "y0": 0,
            "y1": 1,
            "line": {"dash": "dash", "width": 1, "color": "#555"},
        }
        shapes = [
            style
            | {
                "x0": x,
                "x1": x,
                "label": {
                    "text": kind if x == max(b[0] for b in breaks.rows if b[1] == kind) else "",
                    "textposition": "start" if is_level else "end",
                    "textangle": 0,
                    "xanchor": "left",
                    "yanchor": "bottom" if is_level else "top",
                },
            }
            for x, kind, is_level in breaks.rows
        ]
        caption = "Complete years. A line needs ten; dashes mark breaks."
        yield Chart(
            "Yearly means",
            caption,
            traces,
            "Year",
            f"GHI ({W_M2})",
            {"shapes": shapes, "showlegend": True, "xaxis": {"tickformat": "d"}},
        )
    slopes = read("""
        select product || if(has_break, ' (spans a break)', '') as title, month,
            slope_w_m2_per_year as slope, slope_high_adjusted_w_m2_per_year - slope as margin
        from trends where site_id = $site and variable = 'ghi'
            and not ends_with(product, '_corrected') order by all""")
    if slopes:
        groups = list(slopes.by("title"))
        traces = [
            line(
                [m + 0.16 * (n - (len(groups) - 1) / 2) for m in own["month"]],
                own["slope"],
                title,
                "markers",
                error_y={"array": own["margin"], "thickness": 1.2, "width": 0},
            )
            for n, (title, own) in enumerate(groups)
        ]
        axis = {
            "tickvals": list(range(13)),
            "ticktext": ["Year", *MONTHS],
            "range": [-0.6, 12.6],
            "zeroline": False,
        }
        caption = "Least-squares slopes with intervals that allow for autocorrelation."
        yield Chart(
            "Trends by month",
            caption,
            traces,
            "Month",
            f"Slope ({W_M2} a year)",
            {"xaxis": axis, "showlegend": True},
        )
