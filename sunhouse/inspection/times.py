"""Finds the columns that hold a table's time, and what the file says of its clock."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sunhouse.errors import Refusal
from sunhouse.flows.readers.table import time_columns
from sunhouse.flows.readers.text import words_of
from sunhouse.flows.readers.text.numbers import matches
from sunhouse.flows.readers.text.sheet import Sheet
from sunhouse.flows.readers.text.stamps import Role, Stamps, read_stamps
from sunhouse.flows.readers.text.timeline import nominal_steps, usual_step
from sunhouse.inspection.layout import DATE, Layout
from sunhouse.inspection.names import is_about_time, role_in
from sunhouse.settings.quantities import DAY_S, parse_offset, parse_zone
from sunhouse.settings.sources import Label, Source

_PACKED_DATE = r"^(18|19|20)\d\d(0[1-9]|1[012])[0-3]\d(\d\d){0,3}($|[T:_ ])"
_COUNTED = r"^([2-6]\d{4}([.,]\d+)?|\d{9,10}(\d{3}){0,3}(\.\d+)?)$"
_OPEN_DATE = r"(\d\d?)([-/.])\d\d?\2(\d{4}|\d\d)\b"
_ZONES_H = {"est": -5, "mst": -7, "pst": -8, "hst": -10, "akst": -9, "mez": 1, "jst": 9}
_LABELS: dict[Label, str] = {
    "start": r"\b(start|begin|beginning|from)\b",
    "end": r"\b(end|ending)\b",
}
_FINEST_FIRST: tuple[Role, ...] = ("clock", "hhmm", "hour")


@dataclass(frozen=True)
class Times:
    """A way to read a table's stamps. `sheet` keeps only the rows that have one."""

    names: list[str]
    pattern: str | None
    sheet: Sheet
    stamps: Stamps

    @cached_property
    def step_s(self) -> int:
        gaps = np.diff(np.unique(self.stamps.seconds)).astype(np.int64)
        if len(gaps):
            return usual_step(gaps)
        return 3600 if self.stamps.precision == "clock" else DAY_S

    @property
    def n_distinct(self) -> int:
        return len(np.unique(self.stamps.seconds))


class OpenDates(Refusal):
    """The time columns are known, but not whether days or months come first."""

    def __init__(self, readings: list[Times]) -> None:
        super().__init__("no date in it tells whether days or months come first.")
        self.readings = readings


def _samples(layout: Layout, sheet: Sheet) -> dict[str, list[str]]:
    rows = sheet.rows[sheet.rows >= layout.first_row][:60]
    return {
        name: sheet.cells.column(n, rows).drop_null().to_pylist()
        for n, name in reversed(list(enumerate(sheet.names)))
    }


def _choices(layout: Layout, sheet: Sheet) -> Iterator[list[str]]:
    """Sets of columns that may make a stamp, the likeliest first."""
    samples = _samples(layout, sheet)

    def holds(name: str, pattern: str) -> bool:
        return sum(bool(re.search(pattern, t)) for t in samples[name]) > len(samples[name]) / 2

    roles: dict[Role, str] = {}
    for name in sheet.names:
        role = role_in(name)
        if role == "month" and words_of(name) == "mm" and "hour" in roles:
            role = "minute"
        if not role and holds(name, r"(?i)^\d\d?:\d\d(:\d\d)? ?([ap]m?)?$"):
            role = "clock" if is_about_time(name) or sheet.names.index(name) < 3 else None
        if role and samples[name] and not holds(name, rf"^({DATE})|{_PACKED_DATE}"):
            roles.setdefault(role, name)
    clock = [roles[role] for role in _FINEST_FIRST if role in roles][:1]
    if clock and "minute" in roles and not holds(clock[0], r":|^\d{3}"):
        clock += [roles["minute"], *([roles["second"]] if "second" in roles else [])]

    dates = [
        name
        for name in dict.fromkeys(sheet.names)
        if holds(name, rf"^({DATE})|{_PACKED_DATE}")
        or (is_about_time(name) and holds(name, _COUNTED))
    ]
    # A stamp that states its zone is the surest; the time of a gust or a maximum is none.
    dates = [n for n in dates if not re.search(r"\b(t ?mx|t ?mn|max|min|sun\w+)\b", words_of(n))]
    dates.sort(key=lambda n: not (holds(n, r":\d\d ?(Z|[+-]\d\d:?\d\d)$") or _zone_in(n)))
    for name in dates:
        if clock and name not in clock and not holds(name, r"\d:\d\d|^\d{9}"):
            yield [name, *clock]
        yield [name]
    for parts in (("year", "month", "day"), ("year", "doy"), ("year", "month")):
        if all(part in roles for part in parts):
            yield [name for part in parts for role, name in roles.items() if role == part] + clock
            break


def _patterns(sheet: Sheet, names: list[str]) -> list[str | None]:
    """Each `time_format` worth trying. Dates that might be read two ways always get one."""
    columns = [sheet.texts(sheet.names.index(name)).drop_null() for name in names]
    texts = [c.filter(matches(c, r"\d.*\d"))[:1].to_pylist() or [""] for c in columns]
    first, last = texts[0][0], texts[-1][0]
    dates: list[str | None] = [None]
    if found := re.match(_OPEN_DATE, first):
        mark, year = found[2], "%Y" if len(found[3]) == 4 else "%y"
        orders = [("%d", "%m", year), ("%m", "%d", year), *[(year, "%m", "%d")] * (year == "%y")]
        dates = [mark.join(order) for order in orders]
    if len(names) == 2 and (worded := re.fullmatch(r"\d{4}( ?[A-Za-z]+)", last)):
        if found := re.fullmatch(r"\d{4}([-/.]?)\d\d\1\d\d", first):
            dates = [found[1].join(("%Y", "%m", "%d"))]
        return [f"{date} %H%M{worded[1]}" for date in dates if date]
    return dates


def _read(layout: Layout, source: Source, names: list[str], pattern: str | None) -> Times:
    sheet = layout.sheet(source.model_copy(update={"time_format": pattern, "time_zone": None}))
    return Times(names, pattern, sheet, read_stamps(sheet, time_columns(sheet, names)))


def _settled(readings: list[Times], source: Source) -> Times:
    """Of several orders of day and month: one that is stated, or that reads most, or runs on."""
    most = max(len(reading.sheet) for reading in readings)
    readings = [reading for reading in readings if len(reading.sheet) == most]
    first = readings[0]
    spelled = re.sub(r"([ymd])\1*", r"%\1", re.sub("[^ymd]", "", first.names[0].lower()[4:]))
    for reading in readings:
        order = re.sub("[^%ymd]", "", (reading.pattern or "").lower())[:6]
        stated = re.sub("[^%ymd]", "", (source.time_format or "").lower())[:6]
        is_spelled = re.search("(?i)dd.mm|mm.dd", first.names[0]) and order in spelled
        if len(readings) == 1 or order == stated or is_spelled or _agrees_with_doy(reading):
            return reading
    shortest, runner_up, *_ = sorted(readings, key=lambda r: np.ptp(r.stamps.seconds))
    spans = [np.ptp(reading.stamps.seconds) for reading in (shortest, runner_up)]
    # Twelve rows a day apart may be twelve months, but hours do not come a day each month.
    if shortest.stamps.precision == "clock" and shortest.step_s < DAY_S and spans[1] > 5 * spans[0]:
        return shortest
    if all((reading.stamps.seconds == first.stamps.seconds).all() for reading in readings):
        return _read_freely(first)
    if len(first.sheet) > 24 and len(even := [r for r in readings if _is_even(r)]) == 1:
        return even[0]
    raise OpenDates(readings)


def _read_freely(times: Times) -> Times:
    """A date such as 01/01 needs no order, and tells none for the files that follow it."""
    return Times(times.names, None, times.sheet, times.stamps)


def _is_even(times: Times) -> bool:
    return bool((nominal_steps(np.diff(times.stamps.seconds).astype(int)) == times.step_s).all())


def _agrees_with_doy(times: Times) -> bool:
    days = times.stamps.seconds.astype("datetime64[s]").astype("datetime64[D]")
    ordinals = (days - days.astype("datetime64[Y]")).astype(int) + 1
    return any(
        (times.sheet.quiet_numbers(n) == ordinals).mean() > 0.9
        for n, name in enumerate(times.sheet.names)
        if role_in(name) == "doy"
    )


def find_times(layout: Layout, source: Source) -> Times:
    """The first choice of columns that gives each row a time of its own, or else comes nearest."""
    sheet, found, refusals = layout.sheet(source), [], []
    for names in _choices(layout, sheet):
        readings = []
        for pattern in _patterns(sheet, names):
            try:
                readings.append(_read(layout, source, names, pattern))
            except Refusal as refusal:
                refusals.append(refusal)
        if readings:
            found.append(_settled(readings, source))
            if found[-1].n_distinct > 0.9 * len(found[-1].sheet):
                break
    if found:
        return max(found, key=lambda times: times.n_distinct)
    if refusals:
        raise Refusal(f"cannot tell how its times are written: {refusals[0].cause}")
    raise Refusal(f"none of its columns ({', '.join(sheet.names[:20])}) looks like a date.")


def zone_text(offset_s: int) -> str:
    hours, minutes = divmod(abs(offset_s) // 60, 60)
    return f"{'-+'[offset_s > 0]}{hours:02}:{minutes:02}" if offset_s else "UTC"


def _zone_in(text: str) -> str | None:
    found = re.search(r"(?i)(?<![a-z])(?:UTC|GMT|UT)(?![a-z])( ?[+-]\d\d?(?::?\d\d)?)?", text)
    if found and (offset := parse_offset(f"UTC{found[1] or ''}")) is not None:
        return zone_text(offset)
    hours = next((_ZONES_H[word] for word in words_of(text).split() if word in _ZONES_H), None)
    return None if hours is None else zone_text(hours * 3600)


def stated_zone(layout: Layout, times: Times) -> str | None:
    """The zone that the time columns' headings, or the lines above them, name."""
    for name in reversed(times.names):
        for text in (name, *times.sheet.below_header(name), layout.legend(name)):
            if zone := _zone_in(text):
                return zone
    for key, value in layout.facts:
        if key == "utc offset seconds" and re.fullmatch(r"-?\d{1,5}", value):
            return zone_text(int(value))
        if re.fullmatch("time ?zone|utc offset|time reference", key):
            if re.fullmatch(r"[+-]?(1[0-4]|\d)(\.\d+)?", value):
                return zone_text(round(float(value) * 3600))
            try:
                parse_zone(value)
            except ValueError:
                return _zone_in(value)
            return value
    return None


def stated_label(layout: Layout, times: Times) -> Label | None:
    """The moment that a stamp names, if the heading or the logger's own convention says."""
    words = words_of(" ".join(times.names))
    if layout.cells(0)[:1] == ["TOA5"]:
        return "end"
    if len(times.names) > 1 and matches(times.sheet.texts(times.names[-1]), "^24(:?00)?$").any():
        return None if role_in(times.names[-1]) in ("minute", "second") else "end"
    return next((label for label, names in _LABELS.items() if re.search(names, words)), None)
