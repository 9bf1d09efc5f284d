"""The charts that compare sites, and those of grids."""

import numpy as np

from sunhouse.report.maps import interpolated, map_chart
from sunhouse.report.parts import (
    DIVERGING,
    KWH_M2,
    MONTHS,
    SEQUENTIAL,
    W_M2,
    Chart,
    Parts,
    Reader,
    Rows,
    Spec,
    Table,
    colour_bar,
    heatmap,
    line,
    symmetric_limit,
)

RANKING = """
with
    means as (
        select site_id, product, avg(months.mean_w_m2) * 0.024 as insolation,
            min(n_years) as n_years
        from climatology_monthly as months
        semi join (from findings where topic = 'resource') using (site_id, product)
        where variable = 'ghi' group by all
    ),
    scores as (
        select site_id, product as estimate, mbe_pct, rmse_pct from validation
        semi join (from series where kind != 'corrected' and not is_trial) using (site_id,
            product, variable)
        where variable = 'ghi' and subset = 'all' and resolution != 'monthly'
            and (reference_site_id, reference) not in (select (site_id, product)
                from station_faults)
        qualify row_number() over (partition by site_id order by resolution != 'hourly',
            rmse_pct, product) = 1
    )
select site_id, name, is_simulated, latitude, longitude, means.* exclude (site_id),
    scores.* exclude (site_id),
    (select count(*) from warnings where warnings.site_id = sites.site_id) as n_warnings
from sites left join means using (site_id) left join scores using (site_id)
order by insolation desc nulls last, site_id
"""


def _dots(rows: Rows, column: str, unit: str, **scale: object) -> Spec:
    marker = {
        "size": 12,
        "color": rows[column],
        "colorbar": colour_bar(unit),
        "line": {"width": 1, "color": "#333"},
    }
    hover = f"%{{text}}: %{{marker.color:.3~g}} {unit}<extra></extra>"
    style = {"marker": marker | scale, "text": rows["name"], "hovertemplate": hover}
    return line(rows["longitude"], rows["latitude"], "", "markers", **style)


def sites(read: Reader) -> Parts:
    if rows := read(f"from ({RANKING}) where latitude is not null"):
        layers = []
        for has_mean, own in read(
            f"select *, insolation is not null as has from ({RANKING}) where latitude is not null"
        ).by("has"):
            plain = line(
                own["longitude"],
                own["latitude"],
                "",
                "markers",
                text=own["name"],
                marker={"size": 9, "color": "#999"},
            )
            layers.append(
                _dots(own, "insolation", f"{KWH_M2} a day", colorscale=SEQUENTIAL)
                if has_mean
                else plain
            )
        caption = "Mean insolation. Grey sites lack a whole year."
        yield map_chart("Sites", caption, layers, rows["longitude"], rows["latitude"], is_wide=True)


def across_sites(read: Reader) -> Parts:
    profile = read(
        "from coast_profile where not ends_with(product, '_corrected') "
        "qualify count(*) over (partition by product) >= 3"
    )
    km = "Distance from the coast (km)"
    for product, rows in profile.by("product"):
        traces = [
            line(
                rows["coast_km"],
                rows["mbe_pct"],
                "Stations",
                "markers",
                text=rows["site_id"],
                marker={
                    "size": 9,
                    "symbol": ["circle" if it else "circle-open" for it in rows["is_fitted"]],
                },
            )
        ]
        for _, length, _, amplitude, inland, _ in read(
            "from coast_decay where product = $product", product=product
        ).rows:
            x = np.linspace(0, max(rows["coast_km"]), 300)
            y = amplitude * np.exp(-x / length) + inland
            traces.append(
                line(x.round(2).tolist(), y.round(3).tolist(), f"Decay over {length:.0f} km")
            )
        yield Chart(
            f"Bias of {product} and the coast",
            "Each station's mean bias. Hollow ones are faulty or short, and stay out of the fit.",
            traces,
            km,
            "Bias (%)",
        )
        means = [
            line(
                rows["coast_km"],
                rows[column],
                name,
                "markers",
                text=rows["site_id"],
                marker={"size": 9, "symbol": symbol},
            )
            for column, name, symbol in (
                ("reference_mean_w_m2", "Ground", "circle"),
                ("estimate_mean_w_m2", product, "diamond"),
            )
        ]
        layout: Spec = {}
        if any(cover is not None for cover in rows["sky_cover"]):
            means.append(
                line(
                    rows["coast_km"],
                    rows["sky_cover"],
                    "Sky cover",
                    "markers",
                    yaxis="y2",
                    marker={"symbol": "x"},
                )
            )
            layout["yaxis2"] = {
                "title": {"text": "Sky cover (0-1)"},
                "overlaying": "y",
                "side": "right",
                "automargin": True,
            }
        yield Chart(
            f"Sunshine and the coast, {product}",
            "Means over the pairs.",
            means,
            km,
            f"GHI ({W_M2})",
            layout,
        )
    yield Table(
        "Corrections across stations",
        "Mean bias before and after, on the hours that the fits saw.",
        read("""
            select product as Product, replace(subset, '_', ' ') as Hours, n_sites as Stations,
                round(raw_mbe_pct, 1) as "Bias before (%)",
                round(mbe_pct, 1) + 0 as "Bias after (%)", n_better as Better, n_worse as Worse
            from correction_summary where n_sites > 1 order by all"""),
    )


def climate(read: Reader) -> Parts:
    means = read("""
        select product || if(is_typical_year, ', typical years', '') as title, month, longitude,
            latitude,
            months.mean_w_m2 * 0.024 as insolation
        from climatology_monthly as months
        inner join series using (site_id, product, variable) inner join sites using (site_id)
        where variable = 'ghi' and not ends_with(product, '_corrected')
        qualify count(*) over (partition by title, month) >= 3 order by title, month""")
    for product, rows in means.by("title"):
        layers, names = [], []
        for month, own in rows.by("month"):
            if mesh := interpolated(own["longitude"], own["latitude"], own["insolation"]):
                style = {
                    "colorscale": SEQUENTIAL,
                    "colorbar": colour_bar(f"{KWH_M2} a day"),
                    "connectgaps": False,
                    "opacity": 0.85,
                }
                layers.append({"type": "contour", **mesh, **style, "name": ""})
                names.append(MONTHS[month - 1])
        if layers:
            caption = "Straight lines between stations; terrain and coast are ignored."
            yield map_chart(
                f"Monthly means, {product}",
                caption,
                layers,
                rows["longitude"],
                rows["latitude"],
                names,
            )
    classes = read("""
        select product, month, trends.longitude, trends.latitude, confidence_class_adjusted,
            name || coalesce(format(' ({:.0f}% of {} neighbours agree)', agreeing_pct,
                n_neighbours), '') as name
        from trend_coherence as trends inner join sites using (site_id) where variable = 'ghi'
        qualify count(distinct site_id) over (partition by product) >= 3 order by product,
            month""")
    for product, rows in classes.by("product"):
        months = dict(rows.by("month"))
        scale = {"colorscale": DIVERGING, "cmin": -99, "cmax": 99}
        layers = [
            _dots(own, "confidence_class_adjusted", "% confidence", **scale)
            for own in months.values()
        ]
        names = [["Year", *MONTHS][month] for month in months]
        caption = (
            "Blue is dimming and red brightening, at 90, 95 or 99% one-sided confidence, "
            "allowing for autocorrelation."
        )
        yield map_chart(
            f"Trend coherence, {product}",
            caption,
            layers,
            rows["longitude"],
            rows["latitude"],
            names,
        )


def _cells(query: str) -> str:
    """Columns x, y and z, averaged to at most 120 cells a side so that the page stays light."""
    bins = ", ".join(
        f"(dense_rank() over (partition by title order by {axis}) - 1) "
        f"// (1 + count(distinct {axis}) over (partition by title) // 121) as {axis}_bin"
        for axis in "xy"
    )
    return f"""
        with cells as ({query}),
        placed as (
            select *,
                {bins}
            from cells
        )
        select title, choice, any_value(position) as position, any_value(mid_x) as x,
            any_value(mid_y) as y, avg(z) as z
        from (select *, avg(distinct x) over (partition by title, x_bin) as mid_x,
            avg(distinct y) over (partition by title, y_bin) as mid_y from placed)
        group by title, choice, x_bin, y_bin order by title, position"""


def grids(read: Reader) -> Parts:
    resource = read(
        _cells("""
        select product as title, month as position, strftime(make_date(2000, month, 1), '%b') as
            choice, longitude as x, latitude as y, avg(insolation_kwh_m2) as z
        from grid_monthly group by product, month, longitude, latitude""")
    )
    for product, rows in resource.by("title"):
        months = dict(rows.by("choice"))
        layers = [heatmap(own, f"{KWH_M2} a day", opacity=0.85) for own in months.values()]
        caption = "The mean of each calendar month over the years that the grid has."
        yield map_chart(f"Resource, {product}", caption, layers, rows["x"], rows["y"], list(months))
    differences = read(
        _cells("""
        select splice as title, unnest([0, 1]) as position,
            unnest(['Before mapping', 'After mapping']) as choice,
            longitude as x, latitude as y, unnest([raw_mbe_w_m2, mbe_w_m2]) as z
            from grid_differences""")
    )
    for splice, rows in differences.by("title"):
        stages = dict(rows.by("choice"))
        layers = [
            heatmap(own, W_M2, symmetric_limit(rows["z"]), opacity=0.85) for own in stages.values()
        ]
        yield map_chart(
            f"Difference map, {splice}",
            "Source minus reference over their overlap.",
            layers,
            rows["x"],
            rows["y"],
            list(stages),
        )


SECTIONS = {"Across sites": across_sites, "Climate": climate, "Grids": grids}
