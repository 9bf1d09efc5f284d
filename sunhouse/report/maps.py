"""Maps in plain longitude and latitude, with outlines that need no network."""

from collections.abc import Sequence

import numpy as np

from sunhouse.report.parts import Chart, Spec
from sunhouse.udfs.geodesy import outlines


def _borders(west: float, east: float, south: float, north: float) -> Spec:
    span = max(east - west, north - south)
    detail = "c" if span > 60 else "l" if span > 8 else "i"
    pieces = [np.empty((0, 2))]
    for kind in ("gshhs", "countries", "states")[: 2 if span > 100 else 3]:
        for ring in outlines(kind, detail):
            is_near = (np.abs(ring - [(west + east) / 2, (south + north) / 2]) < 1.5 * span).all(
                axis=1
            )
            if is_near.any():
                is_near = np.convolve(is_near, [1, 1, 1])[1:-1] > 0
                is_kept = np.convolve(is_near, [1, 1])[:-1] > 0
                pieces += [
                    np.where(is_near[:, None], ring, np.nan)[is_kept],
                    np.full((1, 2), np.nan),
                ]
    x, y = (
        [None if np.isnan(v) else round(v, 3) for v in axis]
        for axis in np.concatenate(pieces).T.tolist()
    )
    style = {"line": {"color": "#888", "width": 0.8}, "hoverinfo": "skip", "showlegend": False}
    return {"type": "scatter", "mode": "lines", "x": x, "y": y, **style}


def map_chart(
    title: str,
    caption: str,
    layers: list[Spec],
    longitudes: Sequence[float],
    latitudes: Sequence[float],
    choices: Sequence[str] = (),
    is_wide: bool = False,
) -> Chart:
    """With `choices`, one layer is shown at a time, picked from a menu."""
    margin = max(np.ptp(longitudes) / 12, np.ptp(latitudes) / 12, 0.4)
    west, east = min(longitudes) - margin, max(longitudes) + margin
    south, north = max(min(latitudes) - margin, -90), min(max(latitudes) + margin, 90)
    stretch = 1 / max(np.cos(np.radians((south + north) / 2)), 0.2)
    layout: Spec = {
        "xaxis": {"range": [west, east], "zeroline": False, "showgrid": False},
        "yaxis": {
            "range": [south, north],
            "scaleanchor": "x",
            "scaleratio": stretch,
            "zeroline": False,
            "showgrid": False,
        },
        "showlegend": False,
    }
    if choices:
        layers = [layer | {"visible": n == 0} for n, layer in enumerate(layers)]
        buttons = [
            {"label": name, "args": ["visible", [True, *(n == own for n in range(len(layers)))]]}
            for own, name in enumerate(choices)
        ]
        layout["updatemenus"] = [
            {"buttons": buttons, "x": 0, "xanchor": "left", "y": 1.02, "yanchor": "bottom"}
        ]
    axes = "Longitude (degrees east)", "Latitude (degrees north)"
    return Chart(
        title, caption, [_borders(west, east, south, north), *layers], *axes, layout, is_wide
    )


def interpolated(
    longitudes: Sequence[float], latitudes: Sequence[float], values: Sequence[float]
) -> Spec | None:
    """A mesh of values between stations, for contours; None if they enclose no area."""
    from scipy.interpolate import griddata
    from scipy.spatial import QhullError

    x, y = (np.linspace(min(axis), max(axis), 45) for axis in (longitudes, latitudes))
    try:
        z = griddata((longitudes, latitudes), values, (x[None, :], y[:, None]))
    except (QhullError, ValueError):
        return None
    rows = [[None if np.isnan(v) else round(v, 2) for v in row] for row in z.tolist()]
    return {"x": x.round(3).tolist(), "y": y.round(3).tolist(), "z": rows}
