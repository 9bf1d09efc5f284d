"""METAR text: bulletins or plain lists, in which a report may wrap across lines."""

import re
from collections.abc import Iterator

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from sunhouse.errors import Refusal
from sunhouse.flows.readers import Format
from sunhouse.flows.readers.airport import station_ids
from sunhouse.flows.readers.airport.metar_groups import with_bodies
from sunhouse.flows.readers.airport.sky import joined
from sunhouse.flows.readers.airport.times import clock_seconds, placed
from sunhouse.flows.readers.intake import InputFile
from sunhouse.flows.readers.text import Floats, Integers
from sunhouse.flows.readers.text.calendar import days_of
from sunhouse.flows.readers.text.numbers import matches, parse_numbers
from sunhouse.flows.shapes import Part
from sunhouse.flows.shapes.reports import Reports
from sunhouse.settings.quantities import DAY_S
from sunhouse.settings.sources import Source

_START = (
    r"^\s*(?:(?:METAR|SPECI) )?(?:COR )?(?P<station>[A-Z][A-Z0-9]{3}) "
    r"(?P<day>\d\d)(?P<hour>\d\d)(?P<minute>\d\d)Z (?P<body>.*)"
)
_MOST_DAYS_SPILT = 7
_MONTH_IN_NAME = re.compile(r"(?<!\d)((?:19|20)\d\d)[-_.]?(0[1-9]|1[012])")


def _month(file: InputFile, source: Source) -> tuple[int, int]:
    if source.year and source.month:
        return source.year, source.month
    if named := _MONTH_IN_NAME.search(file.name):
        return int(named[1]), int(named[2])
    raise Refusal(
        "METAR text gives no year or month. Put them in the file's name, as in kmsn_2024-03.txt, "
        "or set year and month in its source."
    )


def _months_ahead(day: Floats) -> Floats:
    """A station may spill a few reports over either end of its month, as days 31, 1 ... 30, 1."""
    steady = day.copy()
    # One mistyped day must not move the reports after it.
    steady[1:-1] = np.where(np.abs(day[2:] - day[:-2]) <= 1, day[:-2], day[1:-1])
    jumps = np.diff(steady, prepend=day[0])
    ahead = np.cumsum((jumps < -15).astype(float) - (jumps > 25))
    values, counts = np.unique(ahead, return_counts=True)
    shifts: Floats = ahead - values[counts.argmax()]
    if np.abs(shifts).max() > 1 or len(np.unique(day[shifts < 0])) > _MOST_DAYS_SPILT:
        raise Refusal("its reports span several months. Split it into a file for each month.")
    return shifts


def _read(file: InputFile, source: Source) -> Iterator[Part]:
    year, month = _month(file, source)
    lines = file.lines
    is_start = matches(lines, _START)
    if not is_start.any():
        raise Refusal("it holds no METAR that starts with a station and a time.")
    # A report runs on to its "=", a blank line or the next report.
    is_closed = matches(lines, r"=\s*$|^\s*$")
    closed_before: Integers = np.cumsum(is_closed) - is_closed
    owner = np.cumsum(is_start) - 1
    is_part = (owner >= 0) & (closed_before == closed_before[is_start][owner])
    texts = joined(lines.filter(is_part), owner[is_part], int(is_start.sum()))
    station, *clock, body = pc.extract_regex(texts, _START).flatten()
    day, hour, minute = (parse_numbers(pa.array(field))[0] for field in clock)
    codes = station.dictionary_encode().indices.to_numpy()
    months = np.full(len(day), year * 12 + month - 1.0)
    for own in np.split(np.argsort(codes, kind="stable"), np.cumsum(np.bincount(codes))[:-1]):
        months[own] += _months_ahead(day[own])
    seconds = days_of(months // 12, months % 12 + 1, day) * DAY_S + clock_seconds(hour, minute)
    reports = Reports(
        stations=station_ids("metar", station),
        times=placed(seconds, source, 0)[0],
        lines=np.flatnonzero(is_start) + 1,
        texts=texts,
    )
    yield with_bodies(reports, body)


def _detect(file: InputFile) -> bool:
    return any(re.match(_START, line) for line in file.head[:20])


FORMATS = (Format("metar", _detect, _read),)
