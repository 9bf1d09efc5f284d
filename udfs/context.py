"""The `context` correction: a ridge regression on an hour and the hours around it.

A satellite sees one pixel for an instant, and a station sees the sky for an hour, so neighbouring
hours hold part of the truth. The residual is fitted in units of clear sky and weighted by clear sky
squared, which minimises the error in W/m2.
"""

import numpy as np

from sunhouse.udfs import Floats, sql_function

_CUBIC = [(i, j) for i in range(4) for j in range(4 - i)]
_N_CONTEXTS, _N_FACTORS = 9, 4
_N_LATENESS_TERMS = 5
N_TERMS = len(_CUBIC) + _N_CONTEXTS * _N_FACTORS + _N_LATENESS_TERMS
_HIGHEST_INDEX = 1.5
_HOURS_IN_YEAR = 8765.82


def _terms(hours: Floats, ghi: Floats, clear: Floats, x: Floats) -> Floats:
    """One row a term, one column an hour. `hours` count from 1970 in local time, in any order."""
    k, cos_z = np.clip(ghi / clear, 0, _HIGHEST_INDEX), np.abs(x)
    slots = (hours - hours.min()).astype(np.int64) + 2
    timeline = np.full(slots.max() + 3, np.nan)
    timeline[slots] = k
    # Where a neighbour is missing or dark, the hour stands in for it.
    before, after, before_2, after_2 = (
        np.nan_to_num(timeline[slots + shift] - k) for shift in (-1, 1, -2, 2)
    )
    days = (hours // 24 - hours.min() // 24).astype(np.int64)
    day = np.bincount(days, k * clear)[days] / np.bincount(days, clear)[days] - k
    season = 2 * np.pi * hours / _HOURS_IN_YEAR
    variability = np.abs(before) + np.abs(after)
    contexts = np.array(
        [before, after, before_2, after_2, day, variability, np.sin(season), np.cos(season), x]
    )
    ks, cosines = ([np.ones_like(v), v, v * v, v * v * v] for v in (k - 0.7, cos_z - 0.5))
    terms = np.empty((N_TERMS, len(k)))
    for row, (i, j) in enumerate(_CUBIC):
        np.multiply(cosines[i], ks[j], out=terms[row])
    crossed = terms[len(_CUBIC) : -_N_LATENESS_TERMS]
    for offset, factor in enumerate([ks[0], ks[1], ks[2], cosines[1]]):
        np.multiply(contexts, factor, out=crossed[offset::_N_FACTORS])
    # A clock that is a little off, or a sensor that leans, errs with the sun's side of the sky.
    lateness = np.sign(x) * np.sqrt(1 - np.minimum(x * x, 1))
    terms[-_N_LATENESS_TERMS:] = lateness * np.array(
        [ks[0], ks[1], before, after, (1 - cos_z) ** 2]
    )
    return terms


def corrected(parameters: Floats, hours: Floats, ghi: Floats, clear: Floats, x: Floats) -> Floats:
    values = ghi + clear * (parameters @ _terms(hours, ghi, clear, x))
    return np.where(ghi <= 0, 0, np.maximum(values, 0))


def _moments(hours: Floats, ghi: Floats, clear: Floats, x: Floats, ground: Floats) -> Floats:
    is_pair = ~np.isnan(ground)
    weighted = _terms(hours, ghi, clear, x)
    weighted *= np.where(is_pair, clear, 0)
    residual = np.where(is_pair, ground - ghi, 0)
    return np.concatenate([[is_pair.sum()], weighted @ residual, (weighted @ weighted.T).ravel()])


@sql_function(*["DOUBLE[]"] * 5, returns="DOUBLE[]")
def context_moments(
    hours: list[Floats],
    ghi: list[Floats],
    clear: list[Floats],
    x: list[Floats],
    ground: list[Floats],
) -> list[Floats]:
    """The sums of products of one fold of daylight hours. `ground` is NULL where there is none."""
    return [_moments(*row) for row in zip(hours, ghi, clear, x, ground, strict=True)]


def _solve(folds: list[Floats], ridge: float) -> Floats | None:
    total, size = np.sum(folds, axis=0), N_TERMS
    n, target, gram = total[0], total[1 : size + 1], total[size + 1 :].reshape(size, size)
    if n < size:
        return None
    penalty = ridge * np.diag(gram) / n + 1e-9 * gram[0, 0]
    penalty[0] = 0  # The mean bias is well known from any record.
    return np.asarray(np.linalg.solve(gram + np.diag(penalty), target))


@sql_function("DOUBLE[][]", "DOUBLE", returns="DOUBLE[]")
def fit_context(moments: list[list[Floats]], ridge: Floats) -> list[Floats | None]:
    """The coefficients that some folds' `context_moments` give."""
    return [_solve(folds, float(strength)) for folds, strength in zip(moments, ridge, strict=True)]
