"""A site's charts of coverage, and of its estimates against the ground."""

import numpy as np

from sunhouse.report.parts import (
    MONTH_AXIS,
    W_M2,
    Chart,
    Parts,
    Reader,
    Spec,
    Table,
    guide,
    heatmap,
    line,
    symmetric_limit,
)

_SOURCES = (
    "semi join (from series where kind != 'corrected' and not is_trial) using (site_id, "
    "product, variable)"
)
_MATCH = "product || ' against ' || reference as match"
_HOUR = "Hour (local standard time)"
_STATES = [
    [0, "#e3e8ee"],
    [1 / 3, "#e3e8ee"],
    [1 / 3, "#0072b2"],
    [2 / 3, "#0072b2"],
    [2 / 3, "#e69f00"],
    [1, "#e69f00"],
]


def coverage(read: Reader) -> Parts:
    hours = read("""
        select product, min(day) as first_day, list(states order by day) as states,
            list(day order by day) as days from (
            select product, start_local::date as day,
                map(list(hour(start_local)),
                    list(case when not is_daylight then 0 when is_usable then 1 else 2 end)) as
                    states
            from hourly semi join (from series where kind = 'ground' and not is_typical_year)
                using (site_id, product, variable)
            where site_id = $site and variable = 'ghi' group by all
        ) group by product order by product""")
    for product, first_day, states, days in hours.rows:
        z: list[list[int | None]] = [[None] * ((days[-1] - first_day).days + 1) for _ in range(24)]
        for day, own in zip(days, states, strict=True):
            for hour, state in own.items():
                z[hour][(day - first_day).days] = state
        bar = {
            "tickvals": [0, 1, 2],
            "ticktext": ["Dark", "Passed", "Failed"],
            "thickness": 12,
            "outlinewidth": 0,
        }
        trace = {
            "type": "heatmap",
            "z": z,
            "x0": str(first_day),
            "dx": 86_400_000,
            "zmin": -0.5,
            "zmax": 2.5,
        }
        style = {
            "colorscale": _STATES,
            "colorbar": bar,
            "hovertemplate": "%{x}, %{y}:00<extra></extra>",
        }
        layout = {
            "xaxis": {"type": "date", "showgrid": False},
            "yaxis": {"showgrid": False, "zeroline": False},
        }
        yield Chart(
            f"Coverage and QC, {product}",
            "GHI by day and hour; white has no data.",
            [trace | style],
            "Date",
            _HOUR,
            layout,
            True,
        )
    yield Table(
        "Series",
        "Coverage is the share of days that are complete.",
        read("""
        select product as Product, string_agg(variable, ', ' order by variable) as Variables,
            kind as Kind, min(first_date) as "From", max(last_date) as "To",
            round(max(coverage_pct))::integer as "Coverage (%)", min(origin) as Origin
        from series where site_id = $site and not is_trial group by product, kind
        order by product"""),
    )


def validation(read: Reader) -> Parts:
    yield Table(
        "Scores",
        "After QC. Errors are estimate minus ground.",
        read(f"""
        select {_MATCH.replace("as match", "as Estimate")}, resolution as Pairs, n,
            round(mbe_w_m2, 1) + 0 as "Bias ({W_M2})",
            format('{{:+.1f}} to {{:+.1f}}', mbe_low_w_m2, mbe_high_w_m2) as "95% interval",
                round(mbe_pct, 1) + 0 as "Bias (%)", round(mae_pct, 1) as "MAE (%)",
            round(rmse_pct, 1) as "RMSE (%)", round(r, 3) as r, is_in_sample as "Fitted on these"
        from validation where site_id = $site and variable = 'ghi' and subset = 'all'
            and resolution != 'monthly' order by 2 desc, 1"""),
    )
    errors = read(f"""
        select {_MATCH}, month as x, hour as y, mbe_w_m2 as z from error_by_hour_month
        semi join (from series where not is_trial) using (site_id, product, variable)
        where site_id = $site and variable = 'ghi' and n >= 5 order by product, reference, x, y""")
    for match, rows in errors.by("match"):
        trace = heatmap(rows, W_M2, symmetric_limit(errors["z"], 5))
        yield Chart(
            f"Bias by hour and month, {match}",
            "Red reads high.",
            [trace],
            "Month",
            _HOUR,
            {"xaxis": MONTH_AXIS},
        )
    cover = read(
        "select airport_site_id, month as x, hour as y, 100 * sky_cover as z "
        "from sky_cover_by_hour_month where site_id = $site order by x, y"
    )
    for airport, rows in cover.by("airport_site_id"):
        yield Chart(
            "Sky cover by hour and month",
            f"As reported at {airport}.",
            [heatmap(rows, "%")],
            "Month",
            _HOUR,
            {"xaxis": MONTH_AXIS},
        )
    indices = read(
        f"select {_MATCH}, * from clear_sky_comparison {_SOURCES} where site_id = $site "
        "and n >= 10 order by match, reference_index"
    )
    if indices:
        traces = [
            line(own["reference_index"], own["moving_mean_index"], match, "lines+markers")
            for match, own in indices.by("match")
        ]
        axes = "Ground clear-sky index (ratio)", "Estimate's clear-sky index (ratio)"
        yield Chart(
            "Clear-sky index against the ground",
            "Moving mean over hours.",
            [*traces, guide([0, 1.2], [0, 1.2], "Equal")],
            *axes,
        )
    yield from _surfaces(read)
    yield from _days(read)


def _on_even_bins(trace: Spec) -> Spec:
    """With empty bins added, lest their neighbours stretch across them."""
    axes = []
    for axis in "xy":
        present = np.unique(trace[axis])
        step = np.diff(present).min(initial=1)
        axes.append(np.arange(present[0], present[-1] + step / 2, step).round(6).tolist())
    values = dict(zip(zip(trace["x"], trace["y"], strict=True), trace["z"], strict=True))
    z = [[values.get((x, y)) for x in axes[0]] for y in axes[1]]
    return trace | {"x": axes[0], "y": axes[1], "z": z}


def _surfaces(read: Reader) -> Parts:
    bins = read(f"""
        select {_MATCH}, signed_cos_zenith as x, clear_sky_index as y, mbe_pct as z,
            100 * polynomial_bias(parameters, x, y) as fit
        from error_surface {_SOURCES}
        left join (from correction_fits where method = 'polynomial') using (site_id, product,
            variable, reference)
        where site_id = $site and y < 1.3 order by match, x, y""")
    axes = "cos Z (negative before noon)", "Estimate's clear-sky index (ratio)"
    for match, rows in bins.by("match"):
        limit = symmetric_limit(rows["z"], 10)
        yield Chart(
            f"Error surface, {match}",
            "Relative bias by the sun's place and the sky.",
            [_on_even_bins(heatmap(rows, "%", limit))],
            *axes,
        )
        if any(value is not None for value in rows["fit"]):
            fitted = _on_even_bins(heatmap(rows, "%", limit) | {"z": rows["fit"]})
            yield Chart(
                f"Fitted surface, {match}",
                "The fifth-order polynomial through those bins.",
                [fitted],
                *axes,
            )


def _days(read: Reader) -> Parts:
    days = read("""
        select scores.product, scores.reference, ground.energy_mj_m2 as x,
            estimate.energy_mj_m2 as y, estimate.date
        from (from validation where site_id = $site and variable = 'ghi' and subset = 'all'
            and resolution = 'daily') as scores
        semi join (from series where not is_trial and product != 'meyers_dale_homogeneous') using
            (site_id, product, variable)
        inner join (from daily where site_id = $site) as estimate using (site_id, product,
            variable)
        inner join (from daily where variable = 'ghi' and site_id in (select reference_site_id
            from validation where site_id = $site)) as ground
            on (reference_site_id, reference, estimate.date) = (ground.site_id, ground.product,
                ground.date)
        order by all""")
    unit = "MJ/m\N{SUPERSCRIPT TWO} a day"
    for reference, rows in days.by("reference"):
        style = {"marker": {"size": 3.5, "opacity": 0.5}}
        traces = [
            line(own["x"], own["y"], product, "markers", text=own["date"], **style)
            for product, own in rows.by("product")
        ]
        top = max(rows["x"])
        layout = {
            "legend": {"orientation": "h", "y": 1.02, "yanchor": "bottom", "itemsizing": "constant"}
        }
        yield Chart(
            f"Estimated and measured days, {reference}",
            "One point a day.",
            [*traces, guide([0, top], [0, top], "Equal")],
            f"Measured ({unit})",
            f"Estimated ({unit})",
            layout,
        )
