"""Nottrott and Kleissl's (2010) surface of relative bias over signed cos Z and clear-sky index."""

import csv
from functools import cache
from importlib.resources import files

import numpy as np
import numpy.typing as npt

from sunhouse.udfs import Floats, sql_function
from sunhouse.udfs.spreading import spread

DEGREE = 5
POWERS = [(i, j) for i in range(DEGREE + 1) for j in range(DEGREE + 1 - i)]
"""The powers of x and y of each coefficient, in order."""

_BISQUARE_SIGMAS = 4.685
_MAD_OF_NORMAL = 0.6744897501960817
_FEWEST_BINS = 2 * len(POWERS)
_LOWEST_COS_ZENITH = np.cos(np.radians(80))


def surface(coefficients: Floats, x: Floats, y: Floats) -> Floats:
    """By Horner's rule, in y and then in x."""
    total, remaining = np.zeros_like(x), list(coefficients)
    for n_terms in range(1, DEGREE + 2):
        inner = remaining.pop()
        for _ in range(n_terms - 1):
            inner = inner * y + remaining.pop()
        total = total * x + inner
    return total


def halves(coefficients: Floats, x: Floats, y: Floats) -> Floats:
    """The morning's coefficients, then the afternoon's."""
    bias, is_morning = np.empty_like(x), x < 0
    for rows, own in zip((is_morning, ~is_morning), np.split(coefficients, 2), strict=True):
        bias[rows] = surface(own, x[rows], y[rows])
    return bias


def corrected(parameters: Floats, ghi: Floats, clear: Floats, x: Floats) -> Floats:
    """The paper's rule. `parameters` are both halves' coefficients, then the threshold."""
    bias = halves(parameters[:-1], x, np.minimum(ghi / clear, 1))
    is_biased = (bias > parameters[-1]) & (np.abs(x) >= _LOWEST_COS_ZENITH)
    return np.where(is_biased, ghi / (1 + bias), ghi)


def bisquare(x: Floats, y: Floats, biases: Floats) -> list[Floats | None]:
    """One fit for each row of `biases`, in which NaN is a bin that it lacks."""
    is_known = ~np.isnan(biases)
    counts, biases = is_known.sum(axis=1), np.nan_to_num(biases)
    going = np.flatnonzero(counts >= _FEWEST_BINS)
    if not len(going):
        return [None] * len(biases)
    xs, ys = (np.vander(v, DEGREE + 1, increasing=True) for v in (x, y))
    terms = np.column_stack([xs[:, i] * ys[:, j] for i, j in POWERS])
    # In an orthonormal basis the normal equations are both quick and safe.
    basis, strengths, back = np.linalg.svd(terms, full_matrices=False)
    is_determined = strengths > 1e-10 * strengths[0]
    basis = basis[:, is_determined]
    size, across = basis.shape[1], np.ascontiguousarray(basis.T)
    ridge = 1e-12 * np.eye(size)

    # Each fit has products of its own: in a shared one, its rounding would depend on the others.
    def solved(weights: Floats, rows: npt.NDArray[np.intp]) -> Floats:
        weighted = weights[:, None] * across
        grams, targets = weighted @ basis + ridge, weighted @ biases[rows, :, None]
        return np.asarray(np.linalg.solve(grams, targets)[..., 0])

    solutions = np.zeros((len(biases), size))
    solutions[going] = solved(is_known[going].astype(float), going)
    for _ in range(50):
        fitted = (solutions[going, None] @ across)[:, 0]
        sizes = np.where(is_known[going], np.abs(biases[going] - fitted), np.inf)
        ordered, each, n = np.sort(sizes), np.arange(len(going)), counts[going]
        scales = (ordered[each, (n - 1) // 2] + ordered[each, n // 2]) / 2 / _MAD_OF_NORMAL
        limits = _BISQUARE_SIGMAS * np.maximum(scales, 1e-12)[:, None]
        found = solved(np.maximum(1 - (sizes / limits) ** 2, 0) ** 2, going)
        is_moving = np.abs(found - solutions[going]).max(axis=1) >= 1e-4
        solutions[going] = found
        if not len(going := going[is_moving]):
            break
    fits = (solutions / strengths[is_determined]) @ back[is_determined]
    return [fit if n >= _FEWEST_BINS else None for fit, n in zip(fits, counts, strict=True)]


@sql_function("DOUBLE[]", "DOUBLE[]", "DOUBLE[]", returns="DOUBLE[]")
def fit_bias_surface(x: list[Floats], y: list[Floats], bias: list[Floats]) -> list[Floats | None]:
    """A fifth-order polynomial through bins of relative bias, with bisquare weights."""
    rows = zip(x, y, (own[None] for own in bias), strict=True)
    return [fit for (fit,) in spread(bisquare, rows)]


@sql_function("DOUBLE[]", "DOUBLE", "DOUBLE")
def polynomial_bias(
    parameters: list[Floats], signed_cos_zenith: Floats, clear_sky_index: Floats
) -> Floats:
    """The relative bias that a stored polynomial fit gives, before the threshold."""
    rows = zip(parameters, signed_cos_zenith[:, None], clear_sky_index[:, None], strict=True)
    return np.concatenate([halves(own[:-1], x, y) for own, x, y in rows])


@cache
def _published(is_coastal: bool) -> Floats:
    seed = files("sunhouse.seeds").joinpath("published_suny_coefficients.csv").read_text()
    rows = [
        r for r in csv.DictReader(seed.splitlines()) if r["is_coastal"] == str(is_coastal).lower()
    ]
    rows.sort(key=lambda r: (r["is_morning"] != "true", int(r["x_power"]), int(r["y_power"])))
    return np.array([float(row["coefficient"]) for row in rows])


@sql_function("DOUBLE", "DOUBLE", "BOOLEAN")
def published_suny_bias(
    signed_cos_zenith: Floats, clear_sky_index: Floats, is_coastal: npt.NDArray[np.bool_]
) -> Floats:
    """SUNY's relative bias in California by the published coefficients, before the 0.2 rule."""
    coastal, inland = (
        halves(_published(c), signed_cos_zenith, clear_sky_index) for c in (True, False)
    )
    return np.where(is_coastal, coastal, inland)
