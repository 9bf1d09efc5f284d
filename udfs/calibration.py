"""Fits cloud transmittance, hour by hour, to a reference's daily totals."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import numpy.typing as npt

from sunhouse.udfs import Floats, sql_function

Mask = npt.NDArray[np.bool_]

_HIGHEST_TRANSMITTANCE = 1.25
_FEWEST_DAYS = 75
# In squared mean errors for each squared unit of a coefficient.
_PULL_TO_ZERO = 3.0
_PULL_TO_OTHER_ERAS = 20.0


def _transmittance(exponent: Floats) -> Floats:
    """exp() under thick cloud, levelling off at a ceiling so that no mix of terms runs away."""
    return _HIGHEST_TRANSMITTANCE / (1 + np.exp(-exponent))


@dataclass(frozen=True)
class _Days:
    """Measured totals, and the hours that make them up, in order."""

    totals: Floats
    lengths: npt.NDArray[np.int64]
    cloudless: Floats
    terms: Floats

    def __getitem__(self, chosen: Mask) -> "_Days":
        if chosen.all():
            return self
        hours = np.repeat(chosen, self.lengths)
        return _Days(
            self.totals[chosen], self.lengths[chosen], self.cloudless[hours], self.terms[hours]
        )

    def with_terms(self, terms: Floats) -> "_Days":
        return _Days(self.totals, self.lengths, self.cloudless, terms)

    def summing(self, weights: Floats) -> Any:
        """The matrix that adds each day's hours with these weights."""
        from scipy.sparse import csr_array

        return csr_array((weights, np.arange(len(weights)), np.append(0, self.lengths.cumsum())))

    def predict(self, coefficients: Floats) -> Floats:
        shares = _transmittance(self.terms @ coefficients)
        predicted: Floats = self.summing(self.cloudless) @ shares
        return predicted

    def level(self, coefficients: Floats) -> float:
        """The factor that leaves no bias: errors are skewed, and the fit seeks their median."""
        return float(self.totals.sum() / self.predict(coefficients).sum())


def _gather(
    days: Floats, cloudless: Floats, terms: Floats, measured: Floats
) -> tuple[_Days, npt.NDArray[np.int64]]:
    """The days, and the place of an hour of each among the rows given."""
    order = np.lexsort((cloudless, days))
    _, firsts, lengths = np.unique(days[order], return_index=True, return_counts=True)
    matrix = terms.reshape(len(days), -1)[order].astype(float, copy=False)
    return _Days(measured[order[firsts]], lengths, cloudless[order], matrix), order[firsts]


def _can_fit(days: _Days) -> bool:
    return len(days.totals) >= _FEWEST_DAYS and bool(np.ptp(days.totals) > 0)


def _fit(days: _Days, start: Floats | None = None, prior: Floats | None = None) -> Floats:
    """Gauss-Newton on Huber's loss, with errors that grow as the root of the cloudless total."""
    n_terms = days.terms.shape[1]
    pull = _PULL_TO_ZERO if prior is None else _PULL_TO_OTHER_ERAS
    centre = np.zeros(n_terms) if prior is None else prior
    coefficients = centre if start is None else start
    adding = days.summing(days.cloudless)
    spreads = np.sqrt(adding.sum(axis=1) + 1)
    for _ in range(40):
        shares = _transmittance(days.terms @ coefficients)
        errors = (days.totals - adding @ shares) / spreads
        slopes = days.cloudless * shares * (1 - shares / _HIGHEST_TRANSMITTANCE)
        jacobian = days.summing(slopes) @ days.terms / spreads[:, None]
        change = np.zeros(n_terms)
        for _ in range(3):
            sizes = np.abs(errors - jacobian @ change)
            usual = max(float(sizes.mean()), 1e-3)
            weighted = jacobian.T / (usual * np.maximum(sizes, usual))
            change = np.linalg.solve(
                weighted @ jacobian + pull * np.eye(n_terms),
                weighted @ errors - pull * (coefficients - centre),
            )
        largest = float(np.abs(change).max())
        coefficients = coefficients + change / max(largest, 1)
        if largest < 5e-3:
            break
    return coefficients


def _calibrate(days: _Days, is_own: Mask, folds: Floats, n_high_terms: int) -> dict[str, Floats]:
    """One era's fit, drawn towards that of all eras together."""
    is_other = np.repeat(~is_own, days.lengths)
    together = days.with_terms(np.column_stack([days.terms, is_other]))
    shared = _fit(together)

    def fit_on(kept: Mask) -> tuple[Floats, float]:
        start = shared if kept.all() else _fit(together[kept], shared)
        if not (kept & is_own).any():
            return start[:-1], together[kept].level(start)
        own = days[kept & is_own]
        coefficients = _fit(own, prior=start[:-1]) if (kept & ~is_own).any() else start[:-1]
        return coefficients, own.level(coefficients)

    held_out = np.full(len(folds), np.nan)
    for fold in np.unique(folds[is_own]):
        if (kept := folds != fold).any():
            coefficients, level = fit_on(kept)
            held_out[is_own & ~kept] = level * days[is_own & ~kept].predict(coefficients)

    own = days[is_own]
    coefficients, level = fit_on(np.ones(len(folds), bool))
    low_only = own.with_terms(np.ascontiguousarray(own.terms[:, n_high_terms:]))
    low = _fit(low_only, coefficients[n_high_terms:])
    return {
        "parameters": np.append(coefficients, level),
        "low_parameters": np.concatenate([np.zeros(n_high_terms), low, [low_only.level(low)]]),
        "fitted": level * own.predict(coefficients),
        "held_out": held_out[is_own],
    }


_RESULTS = ("parameters", "low_parameters", "days", "fitted", "held_out")


@sql_function(
    *("BIGINT[]", "DOUBLE[]", "FLOAT[]", "DOUBLE[]", "BIGINT[]", "BIGINT[]", "BIGINT", "BIGINT"),
    returns=f"STRUCT({', '.join(f'{name} DOUBLE[]' for name in _RESULTS)})",
)
def fit_era_calibration(
    days: list[Floats],
    cloudless: list[Floats],
    terms: list[Floats],
    measured: list[Floats],
    folds: list[Floats],
    eras: list[Floats],
    era: Floats,
    n_high_terms: Floats,
) -> dict[str, list[Any]]:
    """As `fit_calibration`, for one era among several: its coefficients and then its level, the
    same without the leading terms of high cloud, and each of its days as fitted and as held out."""
    results = []
    for n, hours in enumerate(zip(days, cloudless, terms, measured, strict=True)):
        gathered, rows = _gather(*hours)
        is_own, found = eras[n][rows] == era[n], {}
        if _can_fit(gathered):
            found = _calibrate(gathered, is_own, folds[n][rows], int(n_high_terms[n]))
            found["days"] = days[n][rows][is_own].astype(float)
        results.append(found)
    return {name: [found.get(name) for found in results] for name in _RESULTS}


@sql_function(*["DOUBLE[]"] * 4, returns="DOUBLE[]")
def fit_calibration(
    days: list[Floats], cloudless: list[Floats], terms: list[Floats], measured: list[Floats]
) -> list[Floats | None]:
    """Coefficients from hours: each one's day, cloudless share of the daily mean, terms (end to
    end) and the day's measured mean."""
    gathered = [_gather(*row)[0] for row in zip(days, cloudless, terms, measured, strict=True)]
    return [_fit(own) if _can_fit(own) else None for own in gathered]


@sql_function("DOUBLE")
def calibrated_transmittance(exponent: Floats) -> Floats:
    """Cloud transmittance from the dot product of an hour's terms and a calibration."""
    return _transmittance(exponent)
