"""From a column's values to irradiance: totals over each row's interval, and running totals."""

from dataclasses import dataclass, replace

import numpy as np

from sunhouse.errors import Refusal
from sunhouse.flows.readers.text import Floats, Integers, Mask, commonest
from sunhouse.flows.readers.text.spacing import (
    FAR,
    FARTHEST,
    NEAR,
    advantage,
    bin_for,
    own_intervals,
)
from sunhouse.flows.readers.text.timeline import Timeline
from sunhouse.settings.quantities import DAY_S, Unit

# In another unit, these would convert to something that looks like a reading.
USUAL_CODES = (-99, -99.9, -99.99, -999, -999.9, -6999, -7999, -9900, -9999, -9999.9, -99999, 9999)
_BRIGHTEST_W_M2 = 1500
_CLEAR_ADVANTAGE = 3
_SHORTEST_NIGHT_S = 3 * 3600


@dataclass(frozen=True)
class Fluxes:
    """A series in W/m2, on the intervals that its values turned out to have."""

    values_w_m2: Floats
    timeline: Timeline
    bin_s: int | None = None
    """The step to average it onto, if its rows have lengths of their own."""


def in_w_m2(values: Floats, unit: Unit, timeline: Timeline) -> Floats:
    """Usual codes for no value stay as they are, so that the range test rejects them."""
    if unit == Unit(1.0):
        return values
    factor = unit.factor / timeline.lengths_s if unit.is_energy else unit.factor
    with np.errstate(over="ignore"):
        return np.where(np.isin(values, USUAL_CODES), values, values * factor)


def fluxes_of(
    name: str, values: Floats, unit: Unit, timeline: Timeline, is_running_total: bool | None
) -> Fluxes:
    """`is_running_total` is None where the values must tell."""
    if timeline.period:
        return Fluxes(in_w_m2(values, unit, timeline), timeline)
    if is_running_total is None:
        is_running_total = _shows_running_total(name, values, unit, timeline)
    if is_running_total:
        return _of_running_total(name, values, unit, timeline)
    if timeline.spacing_s:
        middles = timeline.starts + (timeline.lengths_s // 2).astype("timedelta64[s]")
        spaced = Timeline(middles, np.full(len(values), timeline.spacing_s), is_snapshot=True)
        spaced = replace(spaced, is_site_time=timeline.is_site_time)
        return Fluxes(in_w_m2(values, unit, timeline), spaced)
    return _of_rows(values, unit, timeline)


def _of_rows(values: Floats, unit: Unit, timeline: Timeline) -> Fluxes:
    stamps = timeline.stamps_s
    if stamps is None or not (timeline.is_irregular or unit.is_energy):
        return Fluxes(in_w_m2(values, unit, timeline), timeline)
    own = summed = _own(timeline, stamps, NEAR if unit.is_energy or timeline.firm_step_s else FAR)
    if unit.is_energy:
        # A longer wait may give a larger total, or only mean that a row was lost or stamped late.
        for reach in (FAR, FARTHEST):
            longer = _own(timeline, stamps, reach)
            if advantage(values, stamps, longer.lengths_s, own.lengths_s) > 0:
                own = summed = longer
        lead = advantage(values, stamps, own.lengths_s, timeline.lengths_s)
        if not timeline.is_irregular and lead < _CLEAR_ADVANTAGE:
            return Fluxes(in_w_m2(values, unit, timeline), timeline)
        if lead < -_CLEAR_ADVANTAGE:
            summed = timeline
    return Fluxes(in_w_m2(values, unit, summed), own, bin_for(own.lengths_s))


def _own(timeline: Timeline, stamps_s: Integers, reach: float) -> Timeline:
    starts, lengths = own_intervals(stamps_s, timeline.label, reach, timeline.firm_step_s)
    return replace(
        timeline, starts=starts.astype("datetime64[s]"), lengths_s=lengths, is_snapshot=False
    )


def _in_order(values: Floats, timeline: Timeline) -> tuple[Integers, Integers]:
    """The first row with a value at each time, and when its interval ends."""
    ends = timeline.starts.astype("datetime64[s]").astype(np.int64) + timeline.lengths_s
    rows = np.flatnonzero(np.isfinite(values) & ~np.isin(values, USUAL_CODES))
    if (np.diff(ends[rows]) <= 0).any():
        rows = rows[np.unique(ends[rows], return_index=True)[1]]
    return rows, ends[rows]


def _shows_running_total(name: str, values: Floats, unit: Unit, timeline: Timeline) -> bool:
    """Irradiance sinks through each afternoon. A counter stays up, and drops at most once a day."""
    rows, ends = _in_order(values, timeline)
    counts, gaps = values[rows], np.diff(ends)
    changes = np.diff(counts)
    drops = counts[1:] < counts[:-1] / 2
    rise, sinking = np.maximum(changes, 0).sum(), -(np.minimum(changes, 0) * ~drops).sum()
    if sinking > rise / 10 or (changes > 0).sum() < 3:
        return False
    large = np.percentile(changes[changes > 0], 90)
    n_rises, n_drops = (changes > large / 50).sum(), (drops & (changes < -large / 2)).sum()
    n_days = len(np.unique(ends // DAY_S))
    if n_drops > 1.1 * n_days or n_rises < max(3, 2 * n_drops, 1.5 * (n_days - 1)):
        return False
    is_held = (np.abs(changes) <= large / 50) & (counts[1:] > large) & (gaps <= _SHORTEST_NIGHT_S)
    holds_at_night = gaps[is_held].sum() >= _SHORTEST_NIGHT_S * max(n_days - 1, 1) * 2 / 3
    is_too_bright = (in_w_m2(values, unit, timeline)[rows] > _BRIGHTEST_W_M2).mean() > 0.1
    if unit.is_energy and (holds_at_night or is_too_bright):
        return True
    is_daily = n_drops >= 2 and n_rises >= 5 * n_drops
    # A sensor that sticks holds its value too, but does not climb and drop on the same days.
    is_counter = holds_at_night and (is_too_bright or n_drops >= (n_days - 2) / 2)
    if is_counter or (is_daily and (unit.is_energy or is_too_bright)):
        needs = "" if unit.is_energy else ' and a unit of energy, such as unit = "Wh/m2",'
        raise Refusal(
            f"the values of {name} accumulate through each day, as a running total does. Set "
            f"running_total = true{needs} for this series, or running_total = false."
        )
    return False


def _of_running_total(name: str, values: Floats, unit: Unit, timeline: Timeline) -> Fluxes:
    if not unit.is_energy:
        raise Refusal(f'{name} is a running total, so it needs a unit of energy, such as "Wh/m2".')
    if timeline.is_snapshot:
        # A counter that is read at an instant closes the interval before it.
        starts = timeline.starts - timeline.lengths_s.astype("timedelta64[s]")
        timeline = replace(timeline, starts=starts, label="end", is_snapshot=False)
    if timeline.spacing_s:
        earlier = (timeline.spacing_s - timeline.lengths_s).astype("timedelta64[s]")
        lengths = np.full(len(values), timeline.spacing_s)
        timeline = replace(timeline, starts=timeline.starts - earlier, lengths_s=lengths)
    fluxes = _differenced(values, unit, timeline)
    if (stamps := timeline.stamps_s) is not None:
        own = _own(timeline, stamps, FAR)
        totals = fluxes * timeline.lengths_s
        lead = advantage(totals, stamps, own.lengths_s, timeline.lengths_s)
        # The counter knows what lost rows held, which is worth having if they lie within an hour.
        bridges = ((own.lengths_s >= 2 * timeline.lengths_s) & (own.lengths_s < 3600)).any()
        if timeline.is_irregular or bridges or lead > _CLEAR_ADVANTAGE:
            return Fluxes(_differenced(values, unit, own), own, bin_for(own.lengths_s))
    return Fluxes(fluxes, timeline)


def _differenced(values: Floats, unit: Unit, timeline: Timeline) -> Floats:
    """What the counter gained in each row's interval, in W/m2; NaN where a gap hides that."""
    fluxes = np.where(np.isin(values, USUAL_CODES), values, np.nan)
    rows, ends = _in_order(values, timeline)
    if len(rows) < 2:
        return fluxes
    counts, lengths = values[rows], timeline.lengths_s[rows]
    follows = np.append(False, np.diff(ends) <= lengths[1:] * 1.01)
    restarts, is_first_of_day = _restarts(counts, ends, follows)
    gains = np.where(restarts, counts, np.diff(counts, prepend=0))
    # After a gap, as when nights are left out, a gain below the next one is the dawn's own.
    is_dawn = (gains >= 0) & (gains <= np.append(gains[1:], 0)) & restarts
    is_known = follows | is_first_of_day | is_dawn | (gains == 0)
    fluxes[rows[is_known]] = (gains * unit.factor / lengths)[is_known]
    return fluxes


def _restarts(counts: Floats, ends: Integers, follows: Mask) -> tuple[Mask, Mask]:
    """Which rows count from zero, and which of them come at the counter's usual time for that."""
    before = np.append(np.inf, counts[:-1])
    noise = np.abs(np.diff(counts)).max() / 1000
    drops = (counts < before / 2) & (before - counts > noise) & (before > 0)
    times = ends[drops & follows] % DAY_S
    is_usual = np.zeros(len(counts), bool)
    if len(times) and (times == commonest(times)).mean() > 0.9:
        # Where it restarts in daylight, a bright first hour can outdo the dull day before.
        is_usual = (ends % DAY_S == commonest(times)) & (np.abs(counts - before) > noise)
    return drops | is_usual, is_usual
