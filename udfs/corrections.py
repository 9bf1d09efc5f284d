"""Applies a stored correction, whatever its method."""

import numpy as np

from sunhouse.udfs import Floats, context, polynomial, sql_function
from sunhouse.udfs.mapping import Texts, mapped


def _corrected(
    method: str, parameters: Floats, hours: Floats, ghi: Floats, clear: Floats, x: Floats
) -> Floats:
    if method == "context" and len(ghi):
        return context.corrected(parameters, hours, ghi, clear, x)
    if method in ("polynomial", "pooled", "published"):
        return polynomial.corrected(parameters, ghi, clear, x)
    return mapped(method, parameters, ghi, clear)


@sql_function("VARCHAR", *["DOUBLE[]"] * 5, returns="DOUBLE[]")
def apply_correction(
    method: Texts,
    parameters: list[Floats],
    hours: list[Floats],
    ghi: list[Floats],
    clear_sky: list[Floats],
    signed_cos_zenith: list[Floats],
) -> list[Floats]:
    """Whole days of daylight hours under a fit; `hours` count from 1970 in local standard time."""
    rows = zip(method, parameters, hours, ghi, clear_sky, signed_cos_zenith, strict=True)
    return [_corrected(*row) for row in rows]


@sql_function("VARCHAR", "DOUBLE[]", "DOUBLE", "DOUBLE", "DOUBLE")
def corrected_ghi(
    method: Texts,
    parameters: list[Floats],
    ghi: Floats,
    clear_sky: Floats,
    signed_cos_zenith: Floats,
) -> Floats:
    """One value under a fit. NULL for `context`, which needs `apply_correction`."""
    result = np.full(len(ghi), np.nan)
    fits: dict[tuple[str, bytes], list[int]] = {}
    for row, (name, own) in enumerate(zip(method, parameters, strict=True)):
        fits.setdefault((name, own.tobytes()), []).append(row)
    for (name, _), rows in fits.items():
        if name != "context":
            values = ghi[rows], clear_sky[rows], signed_cos_zenith[rows]
            result[rows] = _corrected(name, parameters[rows[0]], np.empty(0), *values)
    return result
