"""How far the memory of a record's years widens the intervals of its least-squares slopes.

Ten years say little about their own autocorrelation, so each value of it is weighed by its
restricted likelihood, and the record's other calendar months are heard too. A record is a table
with a row for the year and for each month, and a column for each year; NaN is missing.
"""

import numpy as np

from sunhouse.udfs import Floats, sql_function

_RHOS = np.arange(10) / 10
_PRIOR = np.append(0.6, np.full(9, 0.4 / 9))


def _residuals(table: Floats) -> tuple[Floats, Floats]:
    """Each row's residuals from its line, and its centred years; both 0 where it has no value."""
    has = ~np.isnan(table)
    n = np.maximum(has.sum(axis=1, keepdims=True), 1)
    years, values = has * np.arange(table.shape[1]), np.nan_to_num(table)
    years, values = (has * (v - v.sum(axis=1, keepdims=True) / n) for v in (years, values))
    slopes = np.nan_to_num((years * values).sum(axis=1) / (years**2).sum(axis=1))
    return values - slopes[:, None] * years, years


def _log_likelihoods(table: Floats) -> Floats:
    """Of each of `_RHOS`, for each row as a line plus AR(1) noise; 0 where a row cannot tell."""
    has, at = ~np.isnan(table), np.arange(table.shape[1])
    last = np.maximum.accumulate(np.where(has, at, -1), axis=1)
    last = np.column_stack([np.full(len(table), -1), last[:, :-1]])
    carried = np.where(has & (last >= 0), _RHOS[:, None, None] ** (at - last), 0)
    y, x, one = (
        has * (v - carried * np.take_along_axis(v, last, axis=1)) / np.sqrt(1 - carried**2)
        for v in (*_residuals(table), np.ones(table.shape))
    )
    ones = (one**2).sum(axis=2, keepdims=True)
    y, x = (v - one * (v * one).sum(axis=2, keepdims=True) / ones for v in (y, x))
    sxx = (x**2).sum(axis=2)
    sse = (y**2).sum(axis=2) - (x * y).sum(axis=2) ** 2 / sxx
    volume = np.log(1 - carried**2).sum(axis=2) + np.log(ones[..., 0] * sxx)
    logs = -(volume + (has.sum(axis=1) - 2) * np.log(sse)) / 2
    return np.where((sse > 1e-12).all(axis=0), logs, 0).T


def _weighed(prior: Floats, logs: Floats) -> Floats:
    weights = prior * np.exp(logs - logs.max(axis=-1, keepdims=True))
    return np.asarray(weights / weights.sum(axis=-1, keepdims=True))


def _priors(table: Floats, logs: Floats) -> Floats:
    """What the months say of each row's memory. Months that move together count as fewer."""
    residuals, years = _residuals(table[1:])
    lengths = (residuals**2) @ (years != 0).T
    n_shared = (~np.isnan(table[1:])).astype(float) @ ~np.isnan(table[1:]).T
    is_pair = ~np.eye(12, dtype=bool) & (n_shared >= 4) & (lengths * lengths.T > 1e-24)
    if not is_pair.any():
        return _PRIOR
    correlations = (residuals @ residuals.T / np.sqrt(lengths * lengths.T))[is_pair]
    common = float(np.clip(correlations.mean(), 0, 1))
    heard = logs[1:] * (1 - common**2) / (1 + 10 * common**2)
    # What the months share is a larger part of the year's variance, and may have its own memory.
    shared = 12 * common / (1 + 11 * common)
    of_year = shared * _PRIOR + (1 - shared) * _weighed(_PRIOR, heard.sum(axis=0))
    return np.vstack([of_year, 0.1 * _PRIOR + 0.9 * _weighed(_PRIOR, heard.sum(axis=0) - heard)])


def _widenings(months: Floats, years: Floats, values: Floats) -> Floats:
    table = np.full((13, int(np.ptp(years)) + 1), np.nan)
    table[months.astype(int), (years - years.min()).astype(int)] = values
    logs = _log_likelihoods(table)
    has, at = ~np.isnan(table), np.arange(table.shape[1])
    memory = _RHOS[:, None, None] ** np.abs(at - at[:, None])
    of_mean, of_slope = (
        ((v @ memory) * v).sum(axis=2) / (v * v).sum(axis=1) for v in (has, _residuals(table)[1])
    )
    n = has.sum(axis=1)
    # The slope's variance grows, and the residuals show less of the noise's.
    factors = np.sqrt(of_slope * (n - 2) / (n - of_mean - of_slope)).T
    # Caution costs a short record its power, and a long one hardly any.
    cautions = np.minimum(0.5 + n / 90, 0.8)
    chances = _weighed(_priors(table, logs), logs).cumsum(axis=1)
    return np.maximum([np.interp(*row) for row in zip(cautions, chances, factors, strict=True)], 1)


@sql_function(*["DOUBLE[]"] * 3, returns="DOUBLE[]")
def slope_widenings(
    months: list[Floats], years: list[Floats], values: list[Floats]
) -> list[Floats]:
    """From a record's values by month (0 is the year) and year: the 13 factors by which
    autocorrelation widens the standard errors of its slopes."""
    return [_widenings(*row) for row in zip(months, years, values, strict=True)]
