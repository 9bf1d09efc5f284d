"""Stamps that cannot belong to their record: a few that lie far from the rest, or in the future."""

import time
from collections.abc import Iterator

import numpy as np
import numpy.typing as npt

from sunhouse.settings.quantities import DAY_S, Step

Indices = npt.NDArray[np.int64]
Mask = npt.NDArray[np.bool_]

_MOST_ASTRAY = 0.2
_FEW = 5
_APART_S = 62 * DAY_S


def strays(
    times: npt.NDArray[np.datetime64], step: Step, is_typical_year: bool = False
) -> Iterator[tuple[str, Mask]]:
    """Causes for rejection, each with the rows that it strikes. `times` are in the file's order."""
    if not len(times):
        return
    seconds = times.astype("datetime64[s]", copy=False).view(np.int64)
    is_future = seconds > time.time() + 2 * DAY_S
    # A typical year's dates are nominal, and what lies mostly ahead is a projection.
    if is_typical_year or is_future.mean() > _MOST_ASTRAY:
        is_future[:] = False
    if is_future.any():
        yield "is dated in the future", is_future
    if (is_far := _is_far(seconds, step) & ~is_future).any():
        yield "is dated far from the rest of the file", is_far


def _is_far(seconds: Indices, step: Step) -> Mask:
    ordered = seconds if (np.diff(seconds) >= 0).all() else np.sort(seconds)
    breaks = np.flatnonzero(np.diff(ordered) > _APART_S) + 1
    if not len(breaks) or len(seconds) < 2 * _FEW:
        return np.zeros(len(seconds), bool)
    firsts, lasts = ordered[np.append(0, breaks)], ordered[np.append(breaks, 0) - 1]
    group = np.searchsorted(firsts, seconds, side="right") - 1
    sizes = np.bincount(group)
    is_few = (sizes <= (2 if step == "month" else _FEW)) | (lasts - firsts < DAY_S / 2)
    is_few[sizes.argmax()] = False

    # Lone days and months are common in old records, so they must lie further off.
    far_s = (5 * 365 if isinstance(step, str) else 300) * DAY_S
    is_outside = (lasts < firsts[~is_few][0] - far_s) | (firsts > lasts[~is_few][-1] + far_s)
    is_far: Mask = (is_few & is_outside)[group]
    # In a file that is otherwise in order, a row that interrupts a stretch is wrong however near.
    body = np.flatnonzero(~is_few[group])
    if (np.diff(seconds[body]) < 0).sum() <= len(body) / 100:
        lone = np.flatnonzero(is_few[group])
        after = np.searchsorted(body, lone)
        sides = group[body.take([after - 1, after], mode="clip")]
        is_far[lone[(after > 0) & (after < len(body)) & (sides[0] == sides[1])]] = True
    return is_far if is_far.mean() <= _MOST_ASTRAY else np.zeros_like(is_far)
