"""What the filling of irradiance and of weather share. A year is 8,760 values; NaN is a gap."""

import numpy as np
import numpy.typing as npt

from sunhouse.udfs import Floats

Mask = npt.NDArray[np.bool_]

N_DAYS = 365
MONTHS = (
    np.arange("2001-01", "2002-01", dtype="datetime64[h]").astype("datetime64[M]").astype(int) % 12
)
"""Of each hour, from 0."""
_FEWEST_SHARED = 24
_LIKE_DAYS = 15


def short_gaps(is_gap: Mask, longest: int) -> Mask:
    runs = np.cumsum(~is_gap)
    is_short: Mask = is_gap & (np.bincount(runs, is_gap)[runs] <= longest)
    return is_short


def month_means(own: Floats, other: Floats) -> tuple[Floats, Floats]:
    """For each hour, the two means over the hours that its month has of both.

    Where those are few, the whole year's stand in; where those are few too, both means are 1.
    """
    is_shared = ~np.isnan(own + other)
    counts = np.bincount(MONTHS[is_shared], minlength=12)

    def means(values: Floats) -> Floats:
        sums = np.bincount(MONTHS[is_shared], values[is_shared], 12)
        of_year = sums.sum() / counts.sum() if counts.sum() >= _FEWEST_SHARED else 1
        by_month = np.where(counts >= _FEWEST_SHARED, sums / np.maximum(counts, 1), of_year)
        return np.asarray(by_month[MONTHS], float)

    return means(own), means(other)


def scaled_to(own: Floats, other: Floats) -> Floats:
    """`other`, times the month's ratio of the two."""
    own_mean, other_mean = month_means(own, other)
    ratio: Floats = np.divide(own_mean, other_mean, out=np.ones(len(own)), where=other_mean > 0)
    return other * ratio


def from_like_days(values: Floats, is_wanted: Mask) -> Floats:
    """Each day's wanted gaps take the same hours of another day.

    Of the nearest days that have those hours, it is the one most like this in the hours that both
    have, or else the nearest. A gap that no day can fill stays.
    """
    days, wanted = values.reshape(N_DAYS, 24), (is_wanted & np.isnan(values)).reshape(N_DAYS, 24)
    filled, is_known = days.copy(), ~np.isnan(days)
    for day in np.flatnonzero(wanted.any(axis=1)):
        apart = np.abs((np.arange(N_DAYS) - day + N_DAYS // 2) % N_DAYS - N_DAYS // 2)
        n_offered = is_known[:, wanted[day]].sum(axis=1)
        # Far from this day, the sun rises and sets in other hours.
        is_near = apart <= max(_LIKE_DAYS, apart[n_offered > 0].min(initial=N_DAYS))
        donors = np.flatnonzero(is_near & (n_offered == n_offered[is_near].max()))
        n_shared = (is_known[donors] & is_known[day]).sum(axis=1)
        unlike = np.nansum(np.abs(days[donors] - days[day]), axis=1) / np.maximum(n_shared, 1)
        donor = donors[np.lexsort((apart[donors], unlike.round(6), n_shared == 0))[0]]
        filled[day, wanted[day]] = days[donor, wanted[day]]
    return filled.ravel()


class Filling:
    """Values that rules fill in turn, with the count of hours that each filled."""

    def __init__(self, values: Floats) -> None:
        self.values = values.copy()
        self.counts: dict[str, int] = {}

    @property
    def is_gap(self) -> Mask:
        return np.isnan(self.values)

    def fill(self, rule: str, offered: Floats) -> None:
        is_filled = self.is_gap & ~np.isnan(offered)
        self.values[is_filled] = offered[is_filled]
        if is_filled.any():
            self.counts[rule] = self.counts.get(rule, 0) + int(is_filled.sum())

    @property
    def story(self) -> str:
        parts = [f"{n_hours(n)} {rule}" for rule, n in self.counts.items()]
        return f"filled {listed(parts)}" if parts else "no hour filled"


def n_hours(n: int) -> str:
    return f"{n} hour{'s' * (n != 1)}"


def listed(items: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(items[:-1]), items[-1]]))
