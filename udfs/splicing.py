"""A grid cell's splice in one call: there are too many cells to gather their folds in SQL."""

import numpy as np
import numpy.typing as npt

from sunhouse.udfs import Floats, sql_function
from sunhouse.udfs.mapping import Texts, fitted, mapped, rescale_mapping

Mask = npt.NDArray[np.bool_]

_MOST_FOLDS = 5


def _by_month(
    method: str, cell: Floats, months: Floats, fewest: Floats, learns: Mask, asked: Mask
) -> Floats:
    """The `asked` values under each month's mapping, or the pooled one at that month's level."""
    source, target, toa = cell
    values = np.full(len(source), np.nan)
    if learns.sum() < fewest[0] or (pooled := fitted(method, *cell[:, learns])) is None:
        return values[asked]
    for month in np.unique(months[asked]):
        own, wanted = learns & (months == month), asked & (months == month)
        fit = fitted(method, *cell[:, own]) if own.sum() >= fewest[1] else None
        if fit is None:
            [fit] = rescale_mapping(
                np.array([method], object), [pooled], [source[own]], [target[own]], [toa[own]]
            )
        values[wanted] = mapped(method, fit, source[wanted], toa[wanted])
    return values[asked]


def _spliced(
    method: str, months: Floats, source: Floats, target: Floats, toa: Floats, fewest: Floats
) -> Floats:
    cell, has_source = np.array([source, target, toa]), ~np.isnan(source)
    learns, values = ~np.isnan(source + target), np.full((2, len(source)), np.nan)
    values[0, has_source] = _by_month(method, cell, months % 12, fewest, learns, has_source)
    years = months // 12
    folds = np.searchsorted(np.unique(years[learns]), years) % _MOST_FOLDS
    for fold in np.unique(folds[learns]):
        held = learns & (folds == fold)
        values[1, held] = _by_month(method, cell, months % 12, fewest, learns & ~held, held)
    return values


@sql_function("VARCHAR", *["DOUBLE[]"] * 5, returns="STRUCT(mapped DOUBLE[], held_out DOUBLE[])")
def splice_cell(
    method: Texts,
    months: list[Floats],
    source: list[Floats],
    target: list[Floats],
    toa: list[Floats],
    fewest: list[Floats],
) -> dict[str, list[Floats]]:
    """Each source value mapped by all the training years, and by a fit that left its own year out.

    `months` count from a January. `target` is the reference, and NULL outside the training period.
    `fewest` are the pairs that any mapping needs, and that a month needs for one of its own.
    """
    rows = zip(method, months, source, target, toa, fewest, strict=True)
    cells = [_spliced(*row) for row in rows]
    return {"mapped": [cell[0] for cell in cells], "held_out": [cell[1] for cell in cells]}
