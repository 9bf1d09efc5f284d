"""The Baseline Surface Radiation Network: station-to-archive files, and PANGAEA's tables."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from sunhouse.errors import Refusal
from sunhouse.flows.readers import Format
from sunhouse.flows.readers.intake import InputFile
from sunhouse.flows.readers.text.calendar import days_of
from sunhouse.flows.readers.text.cells import split_text
from sunhouse.flows.readers.text.channels import Channel, Origin, read_channels
from sunhouse.flows.readers.text.layouts import KnownAir, known_gauges
from sunhouse.flows.readers.text.numbers import matches
from sunhouse.flows.readers.text.sheet import Sheet, read_sheet
from sunhouse.flows.readers.text.stamps import Stamps
from sunhouse.flows.readers.text.timeline import Timing, read_timeline, timeline_of
from sunhouse.flows.shapes import Part
from sunhouse.flows.shapes.stations import Station, station_at
from sunhouse.settings.quantities import DAY_S
from sunhouse.settings.sources import Source, Variable

_TIMING = Timing(0, "start")
_MISSING = [-999, -99.9]
_FIRST_LINE = ["day", "minute", "ghi", "", "", "", "dni", "", "", ""]
_SECOND_LINE = ["dhi", "", "", "", "lwd", "", "", "", "T2", "RH", "PoPoPoPo"]
_PANGAEA: dict[str, Variable] = {"SWD": "ghi", "DIR": "dni", "DIF": "dhi", "LWD": "lwd"}
_AIR = (
    KnownAir("temperature", "t2", "C"),
    KnownAir("relative_humidity", "rh"),
    KnownAir("pressure", "popopopo", "hPa"),
)


def _archive_station(text: bytes) -> tuple[Station, int, int]:
    month = re.search(rb"\*[UC]0001\s+(\d+)\s+(\d+)\s+(\d{4})", text)
    if not month:
        raise Refusal("record 0001, with the station and the month, is missing.", 1)
    if len(set(re.findall(month.re, text))) > 1:
        raise Refusal("it joins several months or stations. Put them in the inbox one by one.")
    station = Station(f"bsrn_{int(month[1])}")
    if place := re.search(rb"\*[UC]0004[^*]*?\n *(\d+\.\d+) +(\d+\.\d+) +(-?\d+)", text):
        north, east = round(float(place[1]) - 90, 3), round(float(place[2]) - 180, 3)
        station = replace(station, latitude=north, longitude=east, elevation_m=float(place[3]))
    return station, int(month[3]), int(month[2])


def _read_archive(file: InputFile, source: Source) -> Iterator[Part]:
    station, year, month = _archive_station(file.text)
    is_heading = matches(file.lines, r"^\*[UC]\d{4}")
    is_basic = matches(file.lines.filter(is_heading), r"^\*[UC]0100")
    rows = np.flatnonzero(np.append(False, is_basic)[np.cumsum(is_heading)] & ~is_heading)
    if not len(rows):
        raise Refusal("it has no record 0100, which holds the radiation.")
    cells = split_text(file.text, " ")
    rows = rows[cells.widths[rows] > 0]
    widths = cells.widths[rows]
    starts_pair = (widths == len(_FIRST_LINE)) & (np.append(widths[1:], 0) == len(_SECOND_LINE))
    ends_pair = np.append(False, starts_pair[:-1])
    first = Sheet(cells, _FIRST_LINE, rows[~ends_pair], source)
    first.drop(~starts_pair[~ends_pair], "not one of a minute's two lines")
    day, minute = first.quiet_numbers("day"), first.quiet_numbers("minute")
    seconds = days_of(np.full_like(day, year), np.full_like(day, month), day) * DAY_S + minute * 60
    is_timed = ~np.isnan(seconds) & (minute >= 0) & (minute < 1440)
    first.drop(~is_timed, "the date or time cannot be read")
    if not len(first):
        raise Refusal("it holds no complete rows.")
    second = Sheet(cells, _SECOND_LINE, rows[ends_pair][is_timed], source)
    timeline = timeline_of(first, Stamps(seconds[is_timed]), _TIMING)
    origin = Origin(station.station_id, "bsrn", "ground", _MISSING)
    yield station
    yield from read_channels(
        first, timeline, origin, [Channel("ghi", "ghi"), Channel("dni", "dni")]
    )
    yield from read_channels(
        second,
        timeline,
        origin,
        [Channel("dhi", "dhi"), Channel("lwd", "lwd")],
        known_gauges(second, _AIR),
    )


def _read_pangaea(file: InputFile, source: Source) -> Iterator[Part]:
    header = "\n".join(file.head).partition("*/")[0]
    found = [
        re.search(rf"{name}(?: START)?: *(-?\d+(?:\.\d+)?)", header)
        for name in ("LATITUDE", "LONGITUDE", "ELEVATION")
    ]
    north, east, height = (float(match[1]) if match else None for match in found)
    station_id = None
    if event := re.search(r"Event\(s\):\s*([A-Z]{3})\b", header):
        station_id = f"bsrn_{event[1].lower()}"
    elif north is not None and east is not None:
        station_id = station_at(north, east)
    sheet = read_sheet(file, source, "Date/Time")
    timeline = read_timeline(sheet, {"date": "Date/Time"}, _TIMING)
    channels = [
        Channel(position, variable, "W/m2")
        for name, variable in _PANGAEA.items()
        if (position := sheet.find(f"{name} [W/m**2]")) is not None
    ]
    if station_id:
        yield Station(station_id, None, north, east, height)
    origin = Origin(station_id, "bsrn", "ground")
    yield from read_channels(sheet, timeline, origin, channels, known_gauges(sheet, _AIR))


def _is_pangaea(file: InputFile) -> bool:
    return any(line.startswith("Date/Time") and "SWD [" in line for line in file.head)


FORMATS = (
    Format("bsrn", lambda f: any(re.match(r"\*[UC]0001", x) for x in f.head[:5]), _read_archive),
    Format("bsrn_pangaea", _is_pangaea, _read_pangaea),
)
