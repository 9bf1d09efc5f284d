"""When, and under which sky, a site's estimates err: Nottrott and Kleissl's figures."""

import math

import numpy as np

from sunhouse.report.parts import (
    MONTH_AXIS,
    SIGNS,
    W_M2,
    Chart,
    Parts,
    guide,
    line,
    signed_heatmap,
    style,
    symmetric_limit,
)
from sunhouse.report.reading import AGAINST_THE_STATION, Record, Site
from sunhouse.udfs.polynomial import halves

SURFACE_AXES = "cos Z (negative before noon)", "Estimate's clear-sky index (ratio)"
_HOUR = "Hour (local standard time)"
_SEASONS = ("winter", "spring", "summer", "autumn")


def figures(site: Site) -> Parts:
    yield from _hours(site)
    yield from _indices(site)
    yield from _surfaces(site)


def _is_extra(site: Site, match: Record) -> bool:
    lead = site.lead
    products = lead.get("product"), lead.get("adapted")
    return match["reference"] != lead.get("reference") or match["product"] not in products


def _hours(site: Site) -> Parts:
    errors = site(f"""
        select site_id, product, reference, kind = 'corrected' as is_after, list(month) as x,
            list(hour) as y, list(round(mbe_w_m2, 1)) as z
        from error_by_hour_month inner join shown using (site_id, product, variable)
        where variable = 'ghi' and n >= 5 and {AGAINST_THE_STATION}
        group by all order by is_after, product, reference""")
    raw = [value for row in errors if not _is_extra(site, row) for value in row["z"]]
    limit = symmetric_limit(raw or [value for row in errors for value in row["z"]], 5)
    for row in errors:
        yield Chart(
            f"Bias by hour and month, {row['product']}",
            f"GHI {'after correction' if row['is_after'] else 'before correction'}, minus "
            f"{row['reference']}. {SIGNS}",
            signed_heatmap(row["x"], row["y"], row["z"], W_M2, limit),
            "Month",
            _HOUR,
            {"xaxis": MONTH_AXIS},
            is_extra=_is_extra(site, row),
        )


def _indices(site: Site) -> Parts:
    seasons = site(f"""
        select site_id, product, reference, (product, reference) as match, season,
            list(reference_index order by reference_index) as x,
            list(round(moving_mean_index, 3) order by reference_index) as y
        from clear_sky_by_season semi join shown using (site_id, product, variable)
        where n >= 10 and reference_index < 1.3 and {AGAINST_THE_STATION}
        group by all having count(*) > 1 order by match""")
    for rows in seasons.by("match").values():
        own = {row["season"]: row for row in rows}
        traces = [
            line(own[season]["x"], own[season]["y"], season.title(), **style(n))
            for n, season in enumerate(_SEASONS)
            if season in own
        ]
        yield Chart(
            f"Clear-sky index by season, {rows.first['product']}",
            f"The estimate's mean at each index of {rows.first['reference']}, where 1 is a clear "
            "sky. Above the thin line it reads high.",
            [*traces, guide([0, 1.2], [0, 1.2], "Equal", showlegend=False)],
            "Ground's clear-sky index (ratio)",
            SURFACE_AXES[1],
            {"showlegend": True},
            is_extra=_is_extra(site, rows.first),
        )


def _surfaces(site: Site) -> Parts:
    for row in site(f"""
        select site_id, product, reference, list(signed_cos_zenith) as x,
            list(clear_sky_index) as y, list(round(mbe_pct, 1)) as z,
            any_value(parameters) as parameters
        from error_surface semi join shown using (site_id, product, variable)
        left join (from correction_fits where method = 'polynomial')
            using (site_id, product, variable, reference)
        where clear_sky_index < 1.3 and {AGAINST_THE_STATION}
        group by all order by product, reference"""):
        limit = symmetric_limit(row["z"], 10)
        yield Chart(
            f"Error surface, {row['product']}",
            f"Bias against {row['reference']} by the sun's height and the sky. {SIGNS}",
            signed_heatmap(row["x"], row["y"], row["z"], "%", limit),
            *SURFACE_AXES,
            is_extra=_is_extra(site, row),
        )
        if row["parameters"]:
            fit = halves(np.array(row["parameters"][:-1]), np.array(row["x"]), np.array(row["y"]))
            z = [None if math.isnan(value) else value for value in (100 * fit).round(1).tolist()]
            yield Chart(
                f"Fitted surface, {row['product']}",
                f"The fifth-order polynomial through the error surface. {SIGNS}",
                signed_heatmap(row["x"], row["y"], z, "%", limit),
                *SURFACE_AXES,
                is_extra=True,
            )
