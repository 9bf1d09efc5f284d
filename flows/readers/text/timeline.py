"""From stamps as written to intervals: the step, the zone and the moment that a stamp names."""

from dataclasses import dataclass
from typing import Literal
from zoneinfo import ZoneInfo

import numpy as np
import numpy.typing as npt

from sunhouse.errors import Refusal
from sunhouse.flows.readers.text import Floats, Integers, commonest
from sunhouse.flows.readers.text.calendar import Order
from sunhouse.flows.readers.text.sheet import Sheet
from sunhouse.flows.readers.text.stamps import Stamps, TimeColumns, read_stamps
from sunhouse.settings.quantities import DAY_S, Step, Zone, parse_interval, parse_zone
from sunhouse.settings.sources import Label

MAX_SNAP_S = 150
"""A stamp moves to its step from this far, or from a fifth of the step if that is less."""

_MONTH_S = 2_629_746
_USUAL_STEPS_S = np.array(
    [1, 2, 3, 5, 10, 15, 20, 30, *(60 * m for m in (1, 2, 3, 4, 5, 6, 10, 12, 15, 20, 30))]
    + [3600 * h for h in (1, 2, 3, 4, 6, 8, 12, 24)]
    + [_MONTH_S]
)
_SHORTEST_RUN = 8
SHARE_BEFORE: dict[Label, float] = {"start": 0, "instant": 0, "centre": 0.5, "end": 1}


@dataclass(frozen=True)
class Timing:
    """What a format says about its stamps. The source's settings overrule it."""

    zone: Zone | None = None
    label: Label | None = None
    step: Step | None = None
    order: Order | None = None


@dataclass(frozen=True)
class Timeline:
    """The interval of each row of a sheet."""

    starts: npt.NDArray[np.datetime64]
    lengths_s: Integers
    period: Literal["day", "month"] | None = None
    is_snapshot: bool = False
    is_site_time: bool = False


def read_timeline(sheet: Sheet, columns: TimeColumns, timing: Timing) -> Timeline:
    """Drops the rows that have no time, so call it before reading values."""
    return timeline_of(sheet, read_stamps(sheet, columns, timing.order), timing)


def timeline_of(sheet: Sheet, stamps: Stamps, timing: Timing) -> Timeline:
    source = sheet.source
    label = source.stamp or timing.label
    step = parse_interval(source.interval) if source.interval else timing.step
    steps = _steps(stamps, step, is_stated=bool(source.interval))
    if label is None and stamps.precision == "clock":
        raise Refusal(
            "nothing says which moment of its interval a stamp names. Set stamp to "
            '"start", "centre", "end" or "instant"; `sunhouse inspect FILE` judges it from the sun.'
        )
    if steps[0] >= DAY_S:
        return _periods(stamps, "day" if steps[0] == DAY_S else "month", label or "start")

    zone = parse_zone(source.time_zone) if source.time_zone else timing.zone
    snapped = _snapped(stamps.seconds.astype(np.int64), steps, label == "instant")
    seconds = snapped - utc_offsets(snapped, stamps.offsets_s, zone)
    is_placed = ~np.isnan(seconds)
    if not is_placed.all():
        is_skipped = stamps.offsets_s is None
        sheet.drop(
            ~is_placed, f"{zone} skips this time" if is_skipped else "the stamp has no offset"
        )
        seconds, steps = seconds[is_placed], steps[is_placed]
    starts = (seconds - steps * SHARE_BEFORE[label or "start"]).astype(np.int64)
    return Timeline(
        starts.astype("datetime64[s]"),
        steps,
        is_snapshot=label == "instant",
        is_site_time=zone == "site" and stamps.offsets_s is None,
    )


def _periods(stamps: Stamps, period: Literal["day", "month"], label: Label) -> Timeline:
    """Each row is the day or month that holds the middle of its interval."""
    length_s = DAY_S if period == "day" else _MONTH_S
    seconds = stamps.seconds
    if stamps.precision != "month" and label == "end":
        seconds = seconds - length_s / 2
    elif stamps.precision == "clock" and label == "start":
        seconds = seconds + DAY_S / 2 - 1
    unit = "datetime64[D]" if period == "day" else "datetime64[M]"
    periods = seconds.astype(np.int64).astype("datetime64[s]").astype(unit)
    starts, ends = periods.astype("datetime64[s]"), (periods + 1).astype("datetime64[s]")
    return Timeline(starts, (ends - starts).astype(np.int64), period, is_site_time=True)


def nominal_steps(gaps_s: Integers) -> Integers:
    """Gaps near a usual step count as that step, since loggers' clocks wander."""
    between = np.sqrt(_USUAL_STEPS_S[1:] * _USUAL_STEPS_S[:-1])
    nearest = _USUAL_STEPS_S[np.searchsorted(between, gaps_s)]
    slack = np.where(nearest < DAY_S, np.minimum(nearest / 5, 2 * MAX_SNAP_S), nearest / 10)
    return np.where(np.abs(gaps_s - nearest) <= slack, nearest, gaps_s)


def describe_step(seconds: int) -> str:
    """As `interval` is written in the settings."""
    units = ((_MONTH_S, "mo"), (DAY_S, "d"), (3600, "h"), (60, "min"), (1, "s"))
    return next(f"{seconds // size}{name}" for size, name in units if seconds % size == 0)


def _steps(stamps: Stamps, step: Step | None, is_stated: bool) -> Integers:
    """Each row's step in seconds."""
    seconds = stamps.seconds.astype(np.int64)
    gaps = np.diff(seconds)
    distinct = seconds if (gaps > 0).all() else np.unique(seconds)
    gaps = np.diff(distinct)
    is_even = bool(len(gaps)) and bool((gaps == gaps[0]).all())
    gaps = nominal_steps(gaps[:1] if is_even else gaps)
    usual = commonest(gaps) if len(gaps) else None
    if step is not None:
        given = {"day": DAY_S, "month": _MONTH_S}[step] if isinstance(step, str) else step
        if given < DAY_S and stamps.precision != "clock":
            raise Refusal("its stamps have no time of day. List the clock's column under time too.")
        if is_stated and usual and usual < given * 0.75 and len(distinct) > 3:
            raise Refusal(
                f"its rows are {describe_step(usual)} apart, but interval is "
                f'"{describe_step(given)}". '
                "Correct interval, or leave it out."
            )
        if is_stated and given >= DAY_S:
            _check_one_row_a_period(stamps, len(distinct))
        return np.full(len(seconds), given)
    if stamps.precision == "month":
        usual = _MONTH_S
    elif stamps.precision == "day" and usual != _MONTH_S:
        usual = DAY_S if usual is None or gaps.min() == DAY_S else None
    if usual is None or (usual != _MONTH_S and DAY_S % usual):
        raise Refusal('its stamps show no regular step. Set interval, such as "1h" or "1d".')
    if usual >= DAY_S:
        _check_one_row_a_period(stamps, len(distinct))
    if usual >= DAY_S or is_even:
        return np.full(len(seconds), usual)
    return _changing_steps(distinct, gaps, usual)[np.searchsorted(distinct, seconds)]


def _check_one_row_a_period(stamps: Stamps, n_distinct: int) -> None:
    if len(stamps.seconds) > 4 * n_distinct and stamps.precision != "clock":
        raise Refusal("many rows share each date. List the day's or hour's column under time too.")


def _changing_steps(seconds: Integers, gaps: Integers, usual: int) -> Integers:
    """A logger that was set to another step keeps it for long; stray gaps do not."""
    firsts = np.flatnonzero(np.diff(gaps, prepend=0))
    lengths, steps = np.diff(firsts, append=len(gaps)), gaps[firsts]
    is_run = (lengths >= _SHORTEST_RUN) & (steps < DAY_S) & (DAY_S % steps == 0)
    for step in np.unique(steps[is_run]):
        n_rows = lengths[is_run & (steps == step)].sum()
        if step != usual and n_rows * step < 2 * DAY_S and n_rows < len(gaps) / 10:
            is_run &= steps != step
    if not (is_run & (steps != usual)).any():
        return np.full(len(seconds), usual)
    latest = np.searchsorted(firsts[is_run], np.arange(len(seconds)), side="right") - 1
    found: Integers = steps[is_run][np.maximum(latest, 0)]
    return found


def _snapped(seconds: Integers, steps: Integers, are_instants: bool) -> Integers:
    """Stamps that wander, as 17:59 among whole hours does, go to the nearest regular time."""
    phases = seconds % steps
    if not phases.any():
        return seconds
    snapped = seconds.copy()
    for step in np.unique(steps):
        rows = np.flatnonzero(steps == step)
        usual = commonest(phases[rows])
        # A steady 00:59 or 00:59:59 is a way to write the end of an hour; other phases are meant.
        is_inclusive_end = not are_instants and step - usual in (1, 60) and step >= 600
        is_steady = (phases[rows] == usual).mean() > 0.8 and not is_inclusive_end
        for anchor in (usual, 0) if is_steady else (0, step // 2, usual):
            off = (phases[rows] - anchor + step // 2) % step - step // 2
            is_near = np.abs(off) <= min(step / 5, MAX_SNAP_S)
            snapped[rows[is_near]] -= off[is_near]
            rows = rows[~is_near]
    return snapped


def utc_offsets(seconds: Integers, written: Floats | None, zone: Zone | None) -> Floats:
    """Seconds ahead of UTC. An offset within a stamp outranks the zone."""
    if isinstance(zone, ZoneInfo):
        zoned = zone_offsets(seconds, zone)
    elif written is None and zone is None:
        raise Refusal(
            'its stamps carry no offset. Set time_zone to "UTC", an offset such as "-06:00", a '
            'name such as "America/Chicago", or "site"; `sunhouse inspect FILE` judges it from '
            "the sun."
        )
    else:
        unknown = 0.0 if written is None else np.nan
        zoned = np.full(len(seconds), zone if isinstance(zone, int) else unknown, float)
    return zoned if written is None else np.where(np.isnan(written), zoned, written)


def zone_offsets(seconds: Integers, zone: ZoneInfo) -> Floats:
    """Seconds ahead of UTC for local times; NaN for those that the clocks skip in spring.

    In the hour that autumn repeats, rows are on summer time until their clock steps back.
    """
    import pandas as pd

    def offsets(local: Integers, is_summer: bool) -> Floats:
        times = pd.DatetimeIndex(local.astype("datetime64[s]"))
        ambiguous = np.full(len(local), is_summer)
        utc = times.tz_localize(zone, ambiguous=ambiguous, nonexistent="NaT").tz_convert(None)
        return np.array((times - utc).total_seconds(), float)

    summer, winter = offsets(seconds, True), offsets(seconds, False)
    direction = -1 if (np.diff(seconds) < 0).mean() > 0.9 else 1
    doubled = np.flatnonzero(np.abs(summer - winter) > 0)[::direction]
    years = seconds[doubled].astype("datetime64[s]").astype("datetime64[Y]")
    for year in np.unique(years):
        rows = doubled[years == year]
        is_repeat = np.ones(len(rows), bool)
        is_repeat[np.unique(seconds[rows], return_index=True)[1]] = False
        steps_back = np.diff(seconds[rows], prepend=seconds[rows[0]] - 1) <= 0
        later = rows[np.cumsum(steps_back) > 0 if steps_back.sum() == 1 else is_repeat]
        summer[later] = winter[later]
    # An interval that ends as the clocks go forward may be stamped with the old time.
    skipped = np.flatnonzero(np.isnan(summer))
    before = offsets(seconds[skipped] - 1, True)
    is_free = ~np.isin(seconds[skipped] - before, seconds - summer)
    summer[skipped[is_free]] = before[is_free]
    return summer
