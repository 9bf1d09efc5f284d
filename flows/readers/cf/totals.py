"""What a grid's amounts of energy are totals over. The sun bounds what they can be."""

from dataclasses import dataclass, replace

import numpy as np

from sunhouse.errors import Refusal
from sunhouse.flows.readers.cf.axes import Intervals
from sunhouse.flows.readers.text import Floats, Integers, commonest
from sunhouse.seeds import seed_rows
from sunhouse.settings.quantities import DAY_S
from sunhouse.udfs.sun import top_of_atmosphere

_HOUR_S = 3600
_MOST_LONG_WAVE_W_M2 = 650.0
_DIMMEST_CLEARNESS = 0.06


@dataclass(frozen=True)
class Probe:
    """One cell's values in every image, in J/m2."""

    name: str
    variable: str
    totals: Floats
    latitude: float
    longitude: float

    def ceilings_w_m2(self, starts: Integers, length_s: int) -> Floats:
        nature = next(
            (row for row in seed_rows("variables") if row["variable"] == self.variable), {}
        )
        if nature.get("is_sunlight") == "false":
            return np.full(len(starts), _MOST_LONG_WAVE_W_M2)
        toa = top_of_atmosphere(
            starts.astype("datetime64[s]").astype("datetime64[us]"),
            np.full(len(starts), float(length_s)),
            np.array(self.latitude),
            np.array(self.longitude),
        )
        return np.where(toa > 0, 1400.0, 0) if nature.get("is_horizontal") == "false" else toa

    def outshines(self, starts: Integers, length_s: int) -> bool:
        """Whether the values are too large, by day or by night, for totals over these intervals."""
        limits = (1.1 * self.ceilings_w_m2(starts, length_s) + 5) * length_s
        return bool((self.totals > limits).sum() > 0.05 * (self.totals > 0).sum())


def settled(
    times: Intervals, probe: Probe, is_ecmwf: bool, is_running_total: bool | None
) -> Intervals:
    """`times`, with the span of each total. ECMWF's variables follow its conventions."""
    if times.step == "month":
        # ERA5's monthly means are of daily totals; a month's own total is thirty times that.
        is_daily = is_ecmwf and not probe.outshines(times.starts + 14 * DAY_S, DAY_S)
        return replace(times, summed_s=DAY_S) if is_daily else times
    if times.step == "day":
        if is_ecmwf:
            _check_whole_days(times, probe)
        return times
    step = int(times.step)
    sampled = times
    if times.summed_s:
        # A running total covers the time between its images, whatever their own length.
        ends = times.starts + times.summed_s - times.summed_s // 2
        times = replace(times, starts=ends - step, is_snapshot=False, summed_s=None)
    restart = None if is_running_total is False else _restart_s(times, step, probe, is_ecmwf)
    if is_running_total and restart is None:
        raise Refusal(f"{probe.name} does not pile up through each day. Remove running_total.")
    # ERA5 holds the hour before each stamp, however few of its hours were asked for.
    is_hourly = is_ecmwf and step > _HOUR_S and not times.is_stated
    length = sampled.summed_s or (_HOUR_S if is_hourly else step)
    outshines = probe.outshines(times.starts + step - length, length)
    if restart is not None and (is_running_total or outshines):
        return replace(times, restart_s=restart)
    n_changes = np.count_nonzero(np.diff(probe.totals[np.argsort(times.starts)]) > 0)
    if restart is not None and n_changes and np.ptp(times.starts) + step < DAY_S:
        raise Refusal(
            f"{probe.name} only rises, and too few images show whether it is a running total. "
            "Set running_total to true or false for it under series."
        )
    # Its ensemble, and sums that a user made, are totals over the whole step.
    if is_hourly and (not outshines or probe.outshines(times.starts, step)):
        return times.sampled(times.starts + step - _HOUR_S, _HOUR_S, step)
    return sampled


def settled_rates(times: Intervals, probe: Probe) -> Intervals:
    """ERA5's totals that were turned into W/m2 are still of one hour, unless the sun forbids."""
    step = int(times.step)
    hours = times.starts + step - _HOUR_S
    is_longer = replace(probe, totals=probe.totals * _HOUR_S).outshines(hours, _HOUR_S)
    return times if is_longer else times.sampled(hours, _HOUR_S, step)


def _restart_s(times: Intervals, step: int, probe: Probe, is_ecmwf: bool) -> int | None:
    """If values never fall but at one time of day, the time at which they start again."""
    known = np.flatnonzero(~np.isnan(probe.totals))
    if not len(known):
        return None
    known = known[np.argsort(times.starts[known], kind="stable")]
    starts, totals = times.starts[known], probe.totals[known]
    falls = np.diff(totals) < -1e-3 * totals.max()
    seen = starts[1:][falls & (np.diff(starts) == step)] % DAY_S
    for restart in [0] * is_ecmwf + ([commonest(seen)] if len(seen) else [0]):
        is_within_day = np.diff((starts + step - 1 - restart) // DAY_S) == 0
        if (falls & is_within_day).sum() <= is_within_day.sum() / 100:
            return restart
    return None


def _check_whole_days(times: Intervals, probe: Probe) -> None:
    ceilings = probe.ceilings_w_m2(times.starts, DAY_S)[~np.isnan(probe.totals)] * DAY_S
    is_sunlit = len(ceilings) and ceilings.mean() > 50 * DAY_S
    if is_sunlit and np.nanmean(probe.totals) < _DIMMEST_CLEARNESS * ceilings.mean():
        raise Refusal(
            f"{probe.name} has one image a day, too small for a day's total. If each is the day's "
            'mean of hourly totals, set unit = "J/m2/h" for it under series; one hour of each day '
            "cannot give the day."
        )
    if times.is_at_midnight:
        raise Refusal(
            f"{probe.name} has one total a day, at 00:00. In ERA5-Land that is the total of the "
            'day before: set stamp = "end" in its source. For sums dated by their own day, set '
            'stamp = "start".'
        )
