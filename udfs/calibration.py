"""Fits the logarithm of cloud transmittance, hour by hour, to a pyranometer's daily totals."""

import numpy as np

from sunhouse.udfs import Floats, sql_function

_RIDGE = 5.0
_HUBER_SIGMAS = 2.0
_HIGHEST_TRANSMITTANCE = 1.25


def _transmittance(exponent: Floats) -> Floats:
    """exp() under thick cloud, levelling off at a ceiling so that no mix of terms runs away."""
    return _HIGHEST_TRANSMITTANCE / (1 + np.exp(-exponent))


def _fit(days: Floats, cloudless: Floats, flat_terms: Floats, measured: Floats) -> Floats | None:
    order = np.argsort(days, kind="stable")
    terms, cloudless = flat_terms.reshape(len(days), -1)[order], cloudless[order]
    firsts = np.unique(days[order], return_index=True)[1]
    totals = measured[order][firsts]
    if len(firsts) < terms.shape[1] or np.ptp(totals) == 0:
        return None
    coefficients, pull = np.zeros(terms.shape[1]), _RIDGE * np.eye(terms.shape[1])
    for step in range(60):
        share = _transmittance(terms @ coefficients)
        errors = totals - np.add.reduceat(cloudless * share, firsts)
        slopes = cloudless * share * (1 - share / _HIGHEST_TRANSMITTANCE)
        jacobian = np.add.reduceat(terms * slopes[:, None], firsts)
        scale = max(float(np.abs(errors).mean()), 1e-6)
        weighted = jacobian.T / np.maximum(np.abs(errors) / (_HUBER_SIGMAS * scale), 1) / scale**2
        change = np.linalg.solve(
            weighted @ jacobian + pull, weighted @ errors - pull @ coefficients
        )
        coefficients += change * (0.5 if step < 4 else 1)
        if np.abs(change).max() < 1e-3:
            break
    return coefficients


@sql_function(*["DOUBLE[]"] * 4, returns="DOUBLE[]")
def fit_calibration(
    days: list[Floats], cloudless: list[Floats], terms: list[Floats], measured: list[Floats]
) -> list[Floats | None]:
    """Coefficients from hours: each one's day, cloudless share of the daily mean, terms (end to
    end) and the day's measured mean."""
    return [_fit(*row) for row in zip(days, cloudless, terms, measured, strict=True)]


@sql_function("DOUBLE")
def calibrated_transmittance(exponent: Floats) -> Floats:
    """Cloud transmittance from the dot product of an hour's terms and a calibration."""
    return _transmittance(exponent)
