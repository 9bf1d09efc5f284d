"""From stamps as written to intervals: the step, the zone and the moment that a stamp names."""

from dataclasses import dataclass, replace
from typing import Literal
from zoneinfo import ZoneInfo

import numpy as np
import numpy.typing as npt

from sunhouse.errors import Refusal
from sunhouse.flows.readers.text import Floats, Integers, Mask, commonest
from sunhouse.flows.readers.text.calendar import Order
from sunhouse.flows.readers.text.sheet import Sheet
from sunhouse.flows.readers.text.spacing import (
    LONGEST_BIN_S,
    NEAR,
    changing_steps,
    has_loose_stretch,
    is_irregular,
    only_lacks_rows,
)
from sunhouse.flows.readers.text.stamps import Stamps, TimeColumns, read_stamps
from sunhouse.settings.quantities import DAY_S, Step, Zone, parse_interval, parse_zone
from sunhouse.settings.sources import Label

MAX_SNAP_S = 150
"""A stamp moves to its step from this far, or from a fifth of the step if that is less."""

_LONGEST_WANDER_S = 2 * 3600
"""Rows that are unevenly further apart than this may as well be the remains of a finer record."""
_NO_STEP = 'its stamps show no regular step. Set interval, such as "1h" or "1d".'
_MONTH_S = 2_629_746
_USUAL_STEPS_S = np.array(
    [1, 2, 3, 5, 10, 15, 20, 30, *(60 * m for m in (1, 2, 3, 4, 5, 6, 10, 12, 15, 20, 30))]
    + [3600 * h for h in (1, 2, 3, 4, 6, 8, 12, 24)]
    + [_MONTH_S]
)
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
    label: Label = "start"
    stamps_s: Integers | None = None
    """The stamps as written, on the clock of `starts`, if their spacing is not even."""
    is_irregular: bool = False
    """The stamps keep no step, and `lengths_s` are only typical."""
    spacing_s: int | None = None
    """How far apart the rows are, if that is evenly further than each is long."""
    firm_step_s: int | None = None
    """The step, if it is stated or the stamps leave no doubt of it. A longer wait is a gap."""

    def __getitem__(self, rows: Mask) -> "Timeline":
        stamps = None if self.stamps_s is None or rows.sum() < 2 else self.stamps_s[rows]
        stamps = stamps if stamps is not None and np.ptp(stamps) else None
        return replace(
            self, starts=self.starts[rows], lengths_s=self.lengths_s[rows], stamps_s=stamps
        )


def read_timeline(sheet: Sheet, columns: TimeColumns, timing: Timing) -> Timeline:
    """Drops the rows that have no time, so call it before reading values."""
    return timeline_of(sheet, read_stamps(sheet, columns, timing.order), timing)


def timeline_of(sheet: Sheet, stamps: Stamps, timing: Timing) -> Timeline:
    source = sheet.source
    label = source.stamp or timing.label
    step = parse_interval(source.interval) if source.interval else timing.step
    steps = _steps(stamps, step, label, is_stated=bool(source.interval))
    if label is None and stamps.precision == "clock":
        raise Refusal(
            "nothing says which moment of its interval a stamp names. Set stamp to "
            '"start", "centre", "end" or "instant"; `sunhouse inspect FILE` judges it from the sun.'
        )
    if steps[0] >= DAY_S:
        return _periods(stamps, "day" if steps[0] == DAY_S else "month", label or "start")

    zone = parse_zone(source.time_zone) if source.time_zone else timing.zone
    written = stamps.seconds.astype(np.int64)
    snapped = _snapped(written, steps, label == "instant")
    is_free = bool(source.interval) or timing.step is None
    wanders, firm_step_s = (
        _regularity(written, snapped, steps, bool(source.interval)) if is_free else (False, None)
    )
    snapped = written if wanders else snapped
    offsets = utc_offsets(snapped, stamps.offsets_s, zone)
    is_placed = ~np.isnan(offsets)
    is_skipped = stamps.offsets_s is None
    sheet.drop(~is_placed, f"{zone} skips this time" if is_skipped else "the stamp has no offset")
    written, snapped = ((s - offsets)[is_placed].astype(np.int64) for s in (written, snapped))
    steps, label = steps[is_placed], label or "start"
    is_uneven = is_free and len(written) > 2 and np.ptp(written) > 0
    return Timeline(
        (snapped - steps * SHARE_BEFORE[label]).astype(np.int64).astype("datetime64[s]"),
        steps,
        is_snapshot=label == "instant",
        is_site_time=zone == "site" and stamps.offsets_s is None,
        label=label,
        stamps_s=written
        if is_uneven and (wanders or (np.diff(written) != steps[0]).any())
        else None,
        is_irregular=wanders,
        spacing_s=wider_spacing(snapped, step) if source.interval and label != "instant" else None,
        firm_step_s=firm_step_s,
    )


def _regularity(
    written: Integers, snapped: Integers, steps: Integers, is_stated: bool
) -> tuple[bool, int | None]:
    """Whether the stamps wander, and the one step that holds even so, if there is one."""
    is_ordered = (np.diff(written) > 0).all()
    rows = slice(None) if is_ordered else np.unique(written, return_index=True)[1]
    seconds, steps = snapped[rows], steps[rows]
    gaps, is_one_step = np.diff(seconds), (steps == steps[0]).all()
    is_firm = (
        is_stated
        or (gaps == steps[1:]).all()
        or only_lacks_rows(gaps, np.minimum(steps[1:], steps[:-1]))
    )
    if not is_firm and len(gaps) > 3:
        short, middling, long = np.percentile(gaps, [25, 50, 75])
        if middling > _LONGEST_WANDER_S and long > NEAR * short:
            raise Refusal(_NO_STEP)
    is_loose = not is_firm and has_loose_stretch(seconds, steps)
    wanders = bool(DAY_S % steps[0]) or is_loose or is_irregular(seconds, steps)
    return wanders, int(steps[0]) if is_firm and is_one_step else None


def wider_spacing(seconds: Integers, length: Step | None) -> int | None:
    """The spacing of values that sample the day, as one-hour totals every third hour do."""
    gaps: Integers = np.diff(np.unique(seconds)).astype(np.int64)
    if not isinstance(length, int) or len(gaps) < 3:
        return None
    usual = commonest(gaps)
    is_even = (gaps % usual == 0).mean() > 0.98 and DAY_S % usual == 0
    return usual if is_even and length < usual <= LONGEST_BIN_S else None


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


def usual_step(gaps_s: Integers) -> int:
    """The step of stamps that are so far apart. Where most rows are lost, few waits show it."""
    gaps = nominal_steps(gaps_s)
    usual = commonest(gaps)
    share = (gaps == usual).mean()
    if (
        gaps.min() >= DAY_S
        or (share > 0.25 and usual >= DAY_S)
        or (share == 1 and not DAY_S % usual)
    ):
        return usual
    is_possible = (_USUAL_STEPS_S >= 60) & (min(usual, DAY_S) >= _USUAL_STEPS_S)
    for step in _USUAL_STEPS_S[is_possible][::-1]:
        if only_lacks_rows(gaps_s, step):
            return int(step)
    is_wandering = len(gaps) > 3 and np.median(gaps) <= LONGEST_BIN_S and share < 0.25
    return int(np.median(gaps)) if is_wandering else usual


def describe_step(seconds: int) -> str:
    """As `interval` is written in the settings."""
    units = ((_MONTH_S, "mo"), (DAY_S, "d"), (3600, "h"), (60, "min"), (1, "s"))
    return next(f"{seconds // size}{name}" for size, name in units if seconds % size == 0)


def _steps(stamps: Stamps, step: Step | None, label: Label | None, is_stated: bool) -> Integers:
    """Each row's step in seconds."""
    seconds = stamps.seconds.astype(np.int64)
    gaps = np.diff(seconds)
    distinct = seconds if (gaps > 0).all() else np.unique(seconds)
    gaps = np.diff(distinct)
    is_even = bool(len(gaps)) and bool((gaps == gaps[0]).all())
    waits = gaps[:1] if is_even else gaps
    gaps = nominal_steps(waits)
    usual = commonest(gaps) if len(gaps) else None
    if step is not None:
        given = {"day": DAY_S, "month": _MONTH_S}[step] if isinstance(step, str) else step
        if given < DAY_S and stamps.precision != "clock":
            raise Refusal("its stamps have no time of day. List the clock's column under time too.")
        is_closer = usual and usual < given * 0.75 and np.median(gaps) < given * 0.75
        if is_stated and usual and is_closer and len(distinct) > 3:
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
    elif stamps.precision == "clock" and len(gaps):
        usual = usual_step(waits)
    can_be_binned = usual is not None and usual <= LONGEST_BIN_S and len(gaps) > 3
    if usual is None or (usual != _MONTH_S and DAY_S % usual and not can_be_binned):
        raise Refusal(_NO_STEP)
    if usual >= DAY_S:
        _check_one_row_a_period(stamps, len(distinct))
    if usual >= DAY_S or is_even:
        return np.full(len(seconds), usual)
    return changing_steps(gaps, usual, label)[np.searchsorted(distinct, seconds)]


def _check_one_row_a_period(stamps: Stamps, n_distinct: int) -> None:
    if len(stamps.seconds) > 4 * n_distinct and stamps.precision != "clock":
        raise Refusal("many rows share each date. List the day's or hour's column under time too.")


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
    direction = -1 if (np.diff(seconds) < 0).sum() > 0.9 * (len(seconds) - 1) else 1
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
