"""Steps in a series' monthly log ratios to its references.

Months are numbered from the network's first. A step at month t lies between t - 1 and t. Each is
measured over the months around it in which neither side of a ratio has another break.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import numpy.typing as npt

from sunhouse.udfs import Floats

Months = npt.NDArray[np.int64]
Breaks = Sequence[Sequence[int]]
"""For each reference, the months at which it or the series has a break."""

_LEAST_SPREAD = 0.002
_MAD_TO_SD = 1.4826
# Short reaches find a few bad years, which the two halves of a long record would hide.
_REACHES = (24, 72, 10_000)
# Over decades two sound stations wander apart, which would blur a step's date and shape.
_NEAR = 72
_MOST_WITNESSES = 9
# A witness's standard error may be this many times the second best.
_WORST_WITNESS = 2


def _running_sum(values: Floats) -> Floats:
    return np.concatenate([np.zeros((*values.shape[:-1], 1)), values.cumsum(axis=-1)], axis=-1)


def _median_where(values: Floats, counts: Months, share: float = 0.5) -> Floats:
    """Of each column's `counts` numbers; of the two middle ones, `share` of the higher."""
    ordered, columns = np.sort(values, axis=0), np.arange(values.shape[1])
    low, high = ordered[(counts - 1) // 2, columns], ordered[counts // 2, columns]
    return np.asarray(low + share * (high - low))


def deseasonalised(ratios: Floats) -> tuple[Floats, Floats]:
    """Log ratios without their seasons and wild months, and the weight of each; 0 if missing."""
    from scipy.ndimage import median_filter

    known = np.flatnonzero(~np.isnan(ratios))
    values, seasons = ratios[known], known % 12
    counts = np.bincount(seasons, minlength=12)

    def by_season(of: Floats) -> Floats:
        return np.bincount(seasons, of, 12) / np.maximum(counts, 1)

    level = median_filter(values - by_season(values)[seasons], 25, mode="mirror")
    values = values - by_season(values - level)[seasons]
    # Winter is noisier. A month has few years, so it borrows from the months beside it.
    sums, ns = (
        np.roll(v, 1) + 2 * v + np.roll(v, -1)
        for v in (by_season(np.abs(values - level)) * counts, np.maximum(counts - 1, 0))
    )
    spreads = np.maximum(1.25 * (sums + 12 * sums.sum() / ns.sum()) / (ns + 12), _LEAST_SPREAD)
    limit = 4 * spreads[seasons]
    cleaned, weights = np.zeros((2, len(ratios)))
    cleaned[known] = np.clip(values, level - limit, level + limit)
    weights[known] = spreads[seasons] ** -2
    return cleaned, weights


@dataclass(frozen=True)
class Step:
    size: float
    """In the logarithm, after less before: the references' weighted median."""
    score: float
    """In standard errors; 0 unless most references agree."""
    error: float
    n_references: int
    is_drift: bool
    """Whether a line fits better, both near the step and over the whole stretch."""
    median_t: float = 0
    """The references' median size in standard errors, whether or not they agree."""


class Comparison:
    """A series beside its references: one row of `deseasonalised` ratios for each."""

    def __init__(self, rows: Sequence[tuple[Floats, Floats]], fewest_months: int) -> None:
        self.rows, self._fewest_months = rows, fewest_months
        self._values, self._weights = (np.array(part) for part in zip(*rows, strict=True))
        self._sums = _running_sum(
            np.array([self._weights * self._values, self._weights, self._weights > 0])
        )
        self._months = np.arange(self._values.shape[1])
        self._inflations = np.ones((len(rows), 1))
        # The ratios share the series' own noise, so they count as fewer than they are.
        has = (self._weights[:, 1:] * self._weights[:, :-1] > 0).astype(float)
        changes = has * np.diff(self._values) * np.sqrt(self._weights[:, 1:])
        lengths = changes**2 @ has.T
        is_pair = ~np.eye(len(rows), dtype=bool) & (lengths * lengths.T > 0)
        alike = (changes @ changes.T)[is_pair] / np.sqrt((lengths * lengths.T)[is_pair])
        self._shared = max(float(alike.mean()), 0.5) if len(alike) else 1.0

    def _sides(self, at: Months, breaks: Breaks, reach: int) -> tuple[Months, Months]:
        edges = [np.array([0, *sorted(own), len(self._months)]) for own in breaks]
        places = [np.searchsorted(edge, at, side="right") for edge in edges]
        first = np.array([edge[place - 1] for edge, place in zip(edges, places, strict=True)])
        last = np.array([edge[place] for edge, place in zip(edges, places, strict=True)])
        return np.maximum(first, at - reach), np.minimum(last, at + reach)

    def _steps(
        self, at: Months, first: Months, last: Months, fewest_months: int = 0
    ) -> tuple[Floats, Floats, Floats]:
        """By reference and month: the step, its standard error, and the level halfway up it."""
        rows = np.arange(len(self._values))[:, None]
        middle = self._sums[:, :, at]
        before, after = middle - self._sums[:, rows, first], self._sums[:, rows, last] - middle
        is_seen = np.minimum(before[2], after[2]) >= (fewest_months or self._fewest_months)
        sizes = np.where(is_seen, after[0] / after[1] - before[0] / before[1], np.nan)
        errors = np.sqrt(self._inflations * (1 / before[1] + 1 / after[1]))
        return sizes, errors, before[0] / before[1] + sizes / 2

    def _witnessed(self, at: Months, first: Months, last: Months) -> tuple[Floats, Floats, Floats]:
        """As `_steps`, by the few references that see each month best. Weaker ones cannot outvote
        them, so adding stations hides nothing."""
        sizes, errors, middles = self._steps(at, first, last)
        ordered = np.sort(np.where(np.isnan(sizes), np.inf, errors), axis=0)
        second, worst = (ordered[min(n, len(ordered)) - 1] for n in (2, _MOST_WITNESSES))
        is_heard = errors <= np.minimum(_WORST_WITNESS * second, worst)
        return np.where(is_heard, sizes, np.nan), errors, middles

    def _scores(self, ts: Floats) -> tuple[Floats, Months]:
        counts = (~np.isnan(ts)).sum(axis=0)
        middle = _median_where(ts, counts)
        weaker = _median_where(ts * np.sign(middle), counts, share=0)
        spread = np.sqrt(self._shared + (1 - self._shared) * 1.57 / np.maximum(counts, 1.57))
        return np.where(weaker >= 1.5, np.abs(middle) / spread, 0), counts

    def gauge_noise(self, breaks: Breaks) -> None:
        """Months are not independent, so see how much one year differs from the next."""
        first, last = self._sides(self._months, breaks, 12)
        self._inflations[:] = 1
        sizes, errors, _ = self._steps(self._months, first, last, fewest_months=8)
        for row, ts in enumerate(np.abs(sizes / errors)):
            if len(seen := ts[~np.isnan(ts)]):
                limit = 2.5 * _MAD_TO_SD * np.median(seen)
                self._inflations[row] = max(np.mean(np.minimum(seen, limit) ** 2), 1)

    def likeliest(self, breaks: Breaks, fewest_references: int) -> tuple[float, int]:
        """The score and month of the step that stands out most."""
        first, last = self._sides(self._months, breaks, _REACHES[-1])
        best = np.zeros(len(self._months))
        for reach in _REACHES:
            sides = np.maximum(first, self._months - reach), np.minimum(last, self._months + reach)
            sizes, errors, _ = self._witnessed(self._months, *sides)
            scores, counts = self._scores(sizes / errors)
            best = np.maximum(best, np.where(counts >= fewest_references, scores, 0))
        return float(best.max()), int(best.round(6).argmax())

    def has_few_references(self, breaks: Breaks) -> bool:
        """Whether just one or two see some month."""
        sizes = self._witnessed(self._months, *self._sides(self._months, breaks, _REACHES[-1]))[0]
        return bool(np.isin((~np.isnan(sizes)).sum(axis=0), (1, 2)).any())

    def _around(self, month: int, breaks: Breaks, reach: int) -> tuple[Floats, ...]:
        """For the references that see `month`: `_steps`, their ratios, and their weights there."""
        at = np.array([month])
        first, last = self._sides(at, breaks, reach)
        sizes, errors, middles = self._witnessed(at, first, last)
        weights = self._weights / self._inflations * (self._months >= first) * (self._months < last)
        is_seen = ~np.isnan(sizes[:, 0])
        return tuple(v[is_seen] for v in (sizes, errors, middles, self._values, weights))

    def measured(self, month: int, breaks: Breaks, reach: int = _REACHES[-1]) -> Step:
        sizes, errors = (v[:, 0] for v in self._around(month, breaks, reach)[:2])
        if not len(sizes):
            return Step(0, 0, np.inf, 0, False)
        order = sizes.argsort()
        trust = errors[order] ** -2
        size = np.interp(trust.sum() / 2, trust.cumsum() - trust / 2, sizes[order])
        if len(sizes) == 2 and np.ptp(sizes) > 2 * np.hypot(*errors):
            # One of the two has moved itself, so only what both show is sure.
            size = np.median([*sizes, 0])
        return Step(
            size=float(size),
            score=float(self._scores((sizes / errors)[:, None])[0][0]),
            error=float(np.median(errors)),
            n_references=len(sizes),
            is_drift=all(self._is_drift(month, breaks, far) for far in {reach, min(reach, _NEAR)}),
            median_t=float(abs(np.median(sizes / errors))),
        )

    def _is_drift(self, month: int, breaks: Breaks, reach: int) -> bool:
        sizes, errors, _, values, weights = self._around(month, breaks, reach)
        if not len(sizes):  # The step lies in a long gap.
            return False
        times = self._months - (weights @ self._months / weights.sum(axis=1))[:, None]
        by_line = (weights * times * values).sum(axis=1) ** 2 / (weights * times**2).sum(axis=1)
        return bool(np.median(by_line - (sizes / errors)[:, 0] ** 2) > 0)

    def redated(self, month: int, breaks: Breaks) -> int:
        """The month at which this step fits all its references best."""
        sizes, _, middles, values, weights = self._around(month, breaks, _NEAR)
        if not len(sizes):
            return month
        has = weights.any(axis=0)
        fit = _running_sum(np.sign(np.median(sizes)) * (weights * (middles - values)).sum(axis=0))
        n_before = _running_sum(has.astype(float))[:-1]
        is_allowed = has & (np.minimum(n_before, has.sum() - n_before) >= self._fewest_months)
        return int(np.where(is_allowed, fit[:-1].round(6), -np.inf).argmax())
