"""The overview's maps of grids."""

from sunhouse.report.maps import map_chart
from sunhouse.report.parts import KWH_M2, W_M2, Parts, Spec, heatmap, symmetric_limit, table
from sunhouse.report.reading import Reader, Rows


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


def _layer(rows: Rows, unit: str, **scale: object) -> Spec:
    return heatmap(rows["x"], rows["y"], rows["z"], unit, opacity=0.85, **scale)


def figures(read: Reader) -> Parts:
    resource = read(
        _cells("""
        select product as title, month as position, strftime(make_date(2000, month, 1), '%b') as
            choice, longitude as x, latitude as y, avg(insolation_kwh_m2) as z
        from grid_monthly group by product, month, longitude, latitude""")
    )
    for product, rows in resource.by("title").items():
        months = {name: [_layer(own, f"{KWH_M2} a day")] for name, own in rows.by("choice").items()}
        caption = "Each cell's mean insolation in a calendar month, over the years that it has."
        yield map_chart(f"Resource, {product}", caption, months, rows["x"], rows["y"])
    differences = read(
        _cells("""
        select splice as title, unnest([0, 1]) as position,
            unnest(['Before mapping', 'After mapping']) as choice,
            longitude as x, latitude as y, unnest([raw_mbe_w_m2, mbe_w_m2]) as z
            from grid_differences""")
    )
    for splice, rows in differences.by("title").items():
        limit = symmetric_limit(rows["z"])
        stages = {
            name: [_layer(own, W_M2, colorscale="Cividis", zmin=-limit, zmax=limit)]
            for name, own in rows.by("choice").items()
        }
        caption = "Source minus reference over their overlap: light reads high, and dark low."
        yield map_chart(f"Difference map, {splice}", caption, stages, rows["x"], rows["y"])
    yield table(
        "Joined grids",
        f"The source against the reference over all cells, held out by year, in {W_M2}.",
        read("""
            select splice, upper(variable) as quantity, method, count(*) as n_cells,
                weighted_avg(mbe_w_m2, n) as mbe, sqrt(weighted_avg(rmse_w_m2 ^ 2, n)) as rmse
            from grid_splice_scores where holdout = 'year'
            group by 1, 2, 3 order by splice, quantity, method != 'none'"""),
        {
            "Record": "{splice} {quantity}",
            "Method": "{method}",
            "Cells": "{n_cells:,}",
            "Bias": "{mbe:+z.1f}",
            "RMSE": "{rmse:.1f}",
        },
    )
