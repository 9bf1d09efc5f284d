"""Ways to map one series onto another, value by value. Corrections and splices share them."""

import numpy as np
import numpy.typing as npt

from sunhouse.udfs import Floats, sql_function

Texts = npt.NDArray[np.object_]

_MOST_KNOTS = 201


def _mos_terms(source: Floats, toa: Floats) -> Floats:
    return np.column_stack([np.ones_like(source), source, toa, source**2 / np.maximum(toa, 50)])


def fitted(method: str, source: Floats, reference: Floats, toa: Floats) -> Floats | None:
    if not (is_pair := ~np.isnan(source + reference)).all():
        source, reference = source[is_pair], reference[is_pair]
    if len(source) < 3 or min(np.ptp(source), np.ptp(reference)) < 1e-9:
        return None
    if method == "quantile":
        ranks = np.linspace(0, len(source) - 1, min(len(source), _MOST_KNOTS))
        below = np.minimum(ranks.astype(int), len(source) - 2)
        ordered = np.sort([source, reference])
        low, high = ordered[:, below], ordered[:, below + 1]
        return np.ravel(low + (ranks - below) * (high - low))
    if method == "mos":
        terms = _mos_terms(source, toa[is_pair])
        return np.asarray(np.linalg.lstsq(terms, reference, rcond=1e-9)[0])
    if method == "linear":
        centred = source - source.mean()
        slope = centred @ reference / (centred @ centred)
    elif method == "variance_ratio":
        slope = reference.std() / source.std()
    else:
        return None
    return np.array([reference.mean() - slope * source.mean(), slope])


@sql_function("VARCHAR", "DOUBLE[]", "DOUBLE[]", "DOUBLE[]", returns="DOUBLE[]")
def fit_mapping(
    method: Texts, source: list[Floats], reference: list[Floats], toa: list[Floats]
) -> list[Floats | None]:
    """The parameters of `quantile`, `linear`, `variance_ratio` or `mos`; NULL if none fit.

    Only `mos` reads `toa`. A quantile table is the source's quantiles, then the reference's.
    """
    return [fitted(*row) for row in zip(method, source, reference, toa, strict=True)]


def mapped(method: str, parameters: Floats, source: Floats, toa: Floats) -> Floats:
    """Zero stays zero, and nothing goes below it."""
    if method == "none":
        return source
    if method == "quantile":
        knots, targets = np.split(parameters, 2)
        distinct, which = np.unique(knots.round(8), return_inverse=True)
        offsets = np.bincount(which, targets - knots) / np.bincount(which)
        values = source + np.interp(source, distinct, offsets)  # The end offsets carry on.
    elif method == "mos":
        values = _mos_terms(source, toa) @ parameters
    elif method in ("linear", "variance_ratio"):
        values = parameters[0] + parameters[1] * source
    else:
        return np.full_like(source, np.nan)
    return np.where(source <= 0, 0, np.maximum(values, 0))


@sql_function("VARCHAR", "DOUBLE[]", "DOUBLE[]", "DOUBLE[]", returns="DOUBLE[]")
def apply_mapping(
    method: Texts, parameters: list[Floats], source: list[Floats], toa: list[Floats]
) -> list[Floats]:
    """A list of values under a fit of `fit_mapping`."""
    return [mapped(*row) for row in zip(method, parameters, source, toa, strict=True)]


def _refit(
    method: str, parameters: Floats, source: Floats, reference: Floats, toa: Floats
) -> Floats:
    total = mapped(method, parameters, source, toa).sum()
    if method == "none" or total <= 0:
        return parameters
    scale = 1 + (reference.sum() / total - 1) * len(source) / (len(source) + 1)
    if method == "quantile":
        knots, targets = np.split(parameters, 2)
        return np.concatenate([knots, scale * targets])
    return np.asarray(scale * parameters)


@sql_function("VARCHAR", "DOUBLE[]", "DOUBLE[]", "DOUBLE[]", "DOUBLE[]", returns="DOUBLE[]")
def rescale_mapping(
    method: Texts,
    parameters: list[Floats],
    source: list[Floats],
    reference: list[Floats],
    toa: list[Floats],
) -> list[Floats]:
    """A fit of `fit_mapping`, scaled to take out n / (n + 1) of its bias on these n pairs."""
    return [_refit(*row) for row in zip(method, parameters, source, reference, toa, strict=True)]
