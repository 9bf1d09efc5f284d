"""Rows that keep no regular step: how to tell them, and the interval that each stands for."""

import numpy as np

from sunhouse.flows.readers.text import Floats, Integers, Mask
from sunhouse.settings.quantities import DAY_S
from sunhouse.settings.sources import Label

NEAR, FAR, FARTHEST = 1.5, 3.0, 10.0
"""Bounds on the length of a row, as multiples of the longer spacings around it."""

_SHORTEST_RUN = 8
_NEIGHBOURS = 31
_MOST_JITTER_S = 300
_FEWEST_TO_JUDGE = 50
_BINS_S = np.array([1, 5, 10, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600])
LONGEST_BIN_S = int(_BINS_S[-1])


def changing_steps(gaps: Integers, usual: int, label: Label | None) -> Integers:
    """The step at each stamp. A logger that was set to another keeps it; lost rows do not."""
    # In a file of daylight rows, a step runs on through the night.
    earlier, later = np.roll(gaps, 1), np.roll(gaps, -1)
    joined = np.where((gaps > LONGEST_BIN_S) & (earlier == later) & (earlier < gaps), earlier, gaps)
    firsts = np.flatnonzero(np.diff(joined, prepend=0))
    lengths, steps = np.diff(firsts, append=len(gaps)), joined[firsts]
    is_run = (lengths >= _SHORTEST_RUN) & (steps < DAY_S) & (DAY_S % steps == 0)
    for step in np.unique(steps[is_run]):
        n_rows = lengths[is_run & (steps == step)].sum()
        is_brief = n_rows * step < 2 * DAY_S and n_rows < len(gaps) / 10
        if step != usual and is_brief and n_rows < (gaps == step).sum() / 2:
            is_run &= steps != step
    if not (is_run & (steps != usual)).any():
        return np.full(len(gaps) + 1, usual)
    before, after = np.append(0, gaps), np.append(gaps, 0)
    own, other = (before, after) if label == "end" else (after, before)
    following = np.searchsorted(firsts[is_run], np.arange(len(own)) - (label == "end"), "right")
    earlier, later = (steps[is_run].take(n, mode="clip") for n in (following - 1, following))
    is_later = (own == later) | ((own != earlier) & (other == later))
    found: Integers = np.where(is_later, later, earlier)
    return found


def only_lacks_rows(gaps: Integers, steps: Integers | int) -> bool:
    """Whether the waits between stamps are those of a regular record from which rows were lost.

    Each wait is then a whole number of steps. So are those of a logger that wanders by whole
    minutes, but chance leaves both single steps and long waits, which such a logger does not.
    """
    waits = np.round(gaps / steps)
    is_whole = np.abs(gaps - waits * steps) <= np.minimum(steps / 5, _MOST_JITTER_S)
    if (~is_whole | (waits == 0)).sum() > len(gaps) / 50:
        return False
    if np.min(steps) >= 3600 or not (waits > 1).any():
        return True
    # Nights and outages say nothing of the rows between them.
    waits = waits[waits <= FARTHEST * np.median(waits[waits > 1])]
    n_lost = waits[waits > 1] - 1
    # Chance gives a geometric distribution. Half its share of ones, and half its variance, will do.
    has_single_steps = (waits == 1).mean() >= 0.5 / waits.mean()
    has_long_waits = n_lost.var() >= 0.5 * n_lost.mean() * (n_lost.mean() - 1)
    return bool(has_single_steps and (has_long_waits or len(n_lost) < _FEWEST_TO_JUDGE))


def is_irregular(seconds: Integers, steps: Integers) -> bool:
    """Whether stamps, in order and moved to their steps where near, fall between those steps."""
    gaps = np.diff(seconds)
    is_kept = (gaps == steps[1:]) | (gaps == steps[:-1])
    if is_kept.all() and (steps == steps[0]).all():
        return False
    is_short = gaps <= 4 * steps[1:]
    is_off = is_short & ~is_kept & ((gaps % steps[1:] > 0) | (gaps == 0))
    n_off = np.cumsum(is_off)
    phases = np.unique(seconds % steps, return_counts=True)[1]
    splits_hour = (seconds[:-1] % 3600 > 0) & (seconds[1:] % 3600 > 0)
    return bool(
        is_off.sum() > max(2, len(gaps) / 50)
        or (n_off[20:] - n_off[:-20] >= 10).any()
        or np.sort(phases)[:-3].sum() > max(2, len(gaps) / 50)
        # Neither step would fill the hours in which they change.
        or (is_short & splits_hour & (np.diff(steps) != 0)).sum() > 2
    )


def has_loose_stretch(seconds: Integers, steps: Integers) -> bool:
    """Whether the stamps stand further apart than their step: often, or for twenty rows on end."""
    gaps = np.diff(seconds)
    n_short, n_kept = (
        (gaps <= 4 * steps[1:]).sum(),
        ((gaps == steps[1:]) | (gaps == steps[:-1])).sum(),
    )
    n_loose = np.cumsum((gaps > steps[1:]) & (gaps <= LONGEST_BIN_S))
    is_often = n_short >= 20 and n_kept < 0.6 * n_short
    return bool(is_often or (n_loose[20:] - n_loose[:-20] == 20).any())


def own_intervals(
    stamps_s: Integers, label: Label, reach: float, step_s: int | None = None
) -> tuple[Integers, Integers]:
    """Each row's start and length: it reaches to its neighbour, unless an outage lies between.

    An outage is `reach` times `step_s`, or without that, times the longer spacings around it.
    """
    from scipy.ndimage import percentile_filter

    distinct, which = np.unique(stamps_s, return_inverse=True)
    gaps = np.diff(distinct)
    middling, long = (
        step_s or percentile_filter(gaps, p, _NEIGHBOURS, mode="mirror") for p in (50, 75)
    )
    gaps = np.where(gaps <= reach * long, gaps, middling)
    before, after = np.append(gaps[0], gaps), np.append(gaps, gaps[-1])
    if label == "end":
        after = 0 * after
    elif label == "start":
        before = 0 * before
    else:
        before, after = before // 2, after - after // 2
    return (distinct - before)[which], np.maximum(before + after, 1)[which]


def bin_for(lengths_s: Integers) -> int:
    """A regular step about as long as the rows that cover most of the time."""
    ordered = np.sort(lengths_s)
    middling = ordered[np.searchsorted(np.cumsum(ordered), 0.6 * ordered.sum())]
    return int(_BINS_S.take(np.searchsorted(_BINS_S, 0.8 * middling), mode="clip"))


def advantage(totals: Floats, stamps_s: Integers, lengths_s: Integers, rivals_s: Integers) -> float:
    """How much steadier the totals are over `lengths_s` than over `rivals_s`, in standard errors.

    Sunshine takes no notice of the logger, so the wrong lengths add jumps between neighbours.
    """
    is_lit: Mask = (totals > 0) & np.isfinite(totals)
    if not is_lit.any():
        return 0
    rows = np.flatnonzero(is_lit & (totals >= np.median(totals[is_lit]) / 4))
    rows = rows[np.argsort(stamps_s[rows], kind="stable")]
    own, rival = (np.abs(np.diff(np.log(totals[rows] / n[rows]))) for n in (lengths_s, rivals_s))
    gains = rival - own
    return float(gains.sum() / np.sqrt((gains**2).sum())) if gains.any() else 0
