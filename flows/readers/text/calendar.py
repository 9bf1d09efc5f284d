"""Spellings of dates and clock times.

A file has few distinct dates and clock times, so each is parsed once and looked up for its rows.
"""

import re
from collections.abc import Callable
from datetime import UTC, date, datetime
from typing import Literal

import numpy as np
import pyarrow as pa

from sunhouse.errors import Refusal
from sunhouse.flows.readers.text import Floats, Integers
from sunhouse.settings.quantities import parse_offset

Order = Literal["dmy", "mdy", "ymd"]

MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")

US_ZONES_H = {"EST": -5, "EDT": -4, "CDT": -5, "MST": -7, "MDT": -6, "PST": -8, "PDT": -7}
"""For users' readers. Ours take zones from `abbreviations`."""

_ORDERS: tuple[Order, ...] = ("dmy", "mdy", "ymd")
_EPOCH = date(1970, 1, 1).toordinal()
_DECORATION = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?<=\d)(st|nd|rd|th)\b|[年月日]")
_FIELDS = re.compile(r"([a-z]+|\d+)[-/., ]*([a-z]+|\d+)(?:[-/., ]+(\d+)|(?<=[a-z])(\d+))?[. ]*")
_CLOCK = re.compile(
    r"(\d\d?)(?:[:.h]?(\d\d)(?:[:.]?(\d\d(?:[.,]\d+)?))?)? *(?:([ap])\.? ?m\.?)? *(.*)", re.I
)


def distinct_texts(texts: pa.Array) -> tuple[list[str], Integers]:
    """The distinct texts, and which of them each row has. Null counts as empty."""
    coded = texts.fill_null("").dictionary_encode()
    return coded.dictionary.to_pylist(), coded.indices.to_numpy().astype(np.int64)


def latest_year() -> int:
    """A year of two digits is the last such up to this one."""
    return datetime.now(UTC).year + 1


def whole_years(years: Floats) -> Floats:
    """A column of years, with their century if it has left that off."""
    is_short = (years >= 0) & (years < 100)
    if is_short.sum() <= (years >= 100).sum() and is_short.sum() < 10:
        return years
    return np.where(is_short, latest_year() - (latest_year() - years) % 100, years)


def _date_fields(text: str) -> list[str]:
    plain = _DECORATION.sub(" ", text.lower()).strip(" ,.")
    if re.fullmatch(r"\d{8}|(19|20)\d{4}", plain):
        return [part for part in (plain[:4], plain[4:6], plain[6:]) if part]
    match = _FIELDS.fullmatch(plain)
    return [part for part in match.groups() if part] if match else []


def _day_number(fields: list[str], order: Order) -> float:
    """Days since 1970, or NaN. `order` applies only where the fields leave it open."""
    if len(fields) == 2:
        is_year_first = len(fields[0]) == 4
        year, month, day = *(fields if is_year_first else fields[::-1]), "1"
        if len(year) != 4 and month.isdigit():
            return np.nan
    elif len(fields) != 3:
        return np.nan
    elif len(fields[0]) == 4 and fields[0].isdigit():
        year, month, day = fields
    elif fields[0].isalpha():
        month, day, year = fields
    elif fields[1].isalpha():
        day, month, year = fields
    else:
        year, month, day = (fields[order.index(part)] for part in "ymd")
    try:
        number = MONTHS.index(month[:3]) + 1 if month.isalpha() else int(month)
        whole = int(year) if len(year) != 2 else latest_year() - (latest_year() - int(year)) % 100
        found = date(whole, number, int(day))
    except (ValueError, OverflowError):
        return np.nan
    return found.toordinal() - _EPOCH if 1800 <= found.year <= 2200 else np.nan


def parse_dates(
    texts: pa.Array, lines: Integers, settle: Callable[[dict[Order, Floats]], Order | None]
) -> tuple[Floats, bool]:
    """Days since 1970 or NaN, and whether the texts name whole months.

    Where several orders of day, month and year fit every date, `settle` may choose among them.
    """
    distinct, which = distinct_texts(texts)
    fields = [_date_fields(text) for text in distinct]
    is_open = any(len(f) == 3 and len(f[0]) < 3 and (f[0] + f[1]).isdigit() for f in fields)
    readings = {
        order: np.array([_day_number(parts, order) for parts in fields])[which]
        for order in (_ORDERS if is_open else _ORDERS[:1])
    }
    is_date = np.any([~np.isnan(days) for days in readings.values()], axis=0)
    n_fields = np.array([len(parts) for parts in fields])[which]
    are_months = bool((n_fields[is_date] == 2).sum() > is_date.sum() / 2)
    is_date &= n_fields == (2 if are_months else 3)
    readings = {order: np.where(is_date, days, np.nan) for order, days in readings.items()}
    if not is_open or not is_date.any():
        return readings["dmy"], are_months

    fitting = {o: days for o, days in readings.items() if not np.isnan(days[is_date]).any()}
    if not fitting:
        day_first, month_first = (
            int((is_date & np.isnan(readings[other])).argmax()) for other in _ORDERS[1::-1]
        )
        raise Refusal(
            f'"{texts[day_first]}" fits only day-first dates, but line {lines[month_first]} fits '
            "only month-first. Set time_format for this source.",
            int(lines[day_first]),
        )
    if "ymd" in fitting:
        # Taking days for two-digit years, or years for days, scatters a record over decades.
        spans = {order: np.ptp(days[is_date]) for order, days in fitting.items()}
        others = min((span for order, span in spans.items() if order != "ymd"), default=np.inf)
        if spans["ymd"] > others:
            del fitting["ymd"]
        elif spans["ymd"] < others:
            fitting = {"ymd": fitting["ymd"]}
    first, *rest = fitting.values()
    differs = np.any([is_date & (days != first) for days in (first, *rest)], axis=0)
    if not differs.any():
        return first, are_months
    if chosen := settle(fitting):
        return fitting[chosen], are_months
    example = str(texts[int(differs.argmax())])
    mark = next((character for character in example if character in "-/. "), "/")
    year = "%Y" if re.search(r"\d{4}", example) else "%y"
    raise Refusal(
        f'"{example}" may be day-first or month-first, and no date in the file settles it. Set '
        f'time_format = "%d{mark}%m{mark}{year}" or "%m{mark}%d{mark}{year}" for this source.',
        int(lines[differs.argmax()]),
    )


def parse_dates_as(texts: pa.Array, pattern: str) -> Floats:
    """Days since 1970 or NaN, by a strftime pattern."""

    def day_number(text: str) -> float:
        try:
            found = datetime.strptime(text, pattern)
            if "%y" in pattern and found.year > latest_year():
                found = found.replace(year=found.year - 100)
            return found.toordinal() - _EPOCH
        except ValueError:
            return np.nan

    distinct, which = distinct_texts(texts)
    days: Floats = np.array([day_number(text) for text in distinct], float)[which]
    return days


def _clock(text: str) -> tuple[float, float]:
    if not (match := _CLOCK.fullmatch(text)):
        return np.nan, np.nan
    hour, minute = int(match[1]), int(match[2] or 0)
    second = float((match[3] or "0").replace(",", "."))
    half, zone = (match[4] or "").lower(), match[5].upper()
    offset = parse_offset(zone)
    is_cut_short = not half and not match[2]
    if (zone and offset is None) or minute > 59 or second > 60 or (half and hour > 12):
        return np.nan, np.nan
    hour = hour % 12 + 12 * (half == "p") if half else hour
    seconds = round(hour * 3600 + minute * 60 + second)
    return (
        np.nan if seconds > 86400 or is_cut_short else seconds,
        np.nan if offset is None else offset,
    )


def parse_clocks(texts: pa.Array) -> tuple[Floats, Floats]:
    """Seconds since midnight, to 24:00, and seconds ahead of UTC; each NaN if not given."""
    distinct, which = distinct_texts(texts)
    parsed = np.array([_clock(text) for text in distinct], float).reshape(-1, 2)
    return parsed[which, 0], parsed[which, 1]


def days_of(year: Floats, month: Floats, day: Floats) -> Floats:
    """Days since 1970; NaN for a date that the calendar does not have."""
    is_real = (year >= 1800) & (year <= 2200) & (month >= 1) & (month <= 12) & (day >= 1)
    is_real &= (year == np.floor(year)) & (month == np.floor(month)) & (day == np.floor(day))
    months = np.where(is_real, (year - 1970) * 12 + month - 1, 0).astype("datetime64[M]")
    first, following = (m.astype("datetime64[D]").astype(float) for m in (months, months + 1))
    return np.where(is_real & (day <= following - first), first + day - 1, np.nan)


def days_of_year(year: Floats, day_of_year: Floats) -> Floats:
    """Days since 1970, from a year and a day within it, counted from 1."""
    ones = np.ones_like(year)
    days = days_of(year, ones, ones) + day_of_year - 1
    is_real = (day_of_year >= 1) & (days < days_of(year + 1, ones, ones))
    return np.where(is_real & (days == np.floor(days)), days, np.nan)
