"""Solargis time series and typical years: `#` lines that describe each column, then a table."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from sunhouse.errors import Refusal
from sunhouse.flows.readers import Format
from sunhouse.flows.readers.intake import InputFile
from sunhouse.flows.readers.text.calendar import days_of, days_of_year, parse_clocks
from sunhouse.flows.readers.text.channels import Channel, Origin, read_channels
from sunhouse.flows.readers.text.layouts import (
    Known,
    KnownAir,
    column_named,
    dated_rows,
    known_channels,
    known_gauges,
    place,
)
from sunhouse.flows.readers.text.numbers import labelled_number
from sunhouse.flows.readers.text.sheet import Sheet, find_header, sheet_under
from sunhouse.flows.readers.text.stamps import Stamps, TimeColumns, read_stamps
from sunhouse.flows.readers.text.timeline import Timing, timeline_of
from sunhouse.flows.readers.text.weather_years import mixes_years
from sunhouse.flows.shapes import Part
from sunhouse.settings.quantities import DAY_S, parse_offset
from sunhouse.settings.sources import Label, Source

_COLUMNS = (
    Known("ghi", "ghi[dm]?", None),
    Known("dni", "dni[dm]?", None),
    Known("dhi", "dif[dm]?", None),
    Known("ghi_clear", "ghic", None),
)
_AIR = (
    KnownAir("temperature", "temp", "C", (-99,)),
    KnownAir("dew_point", "td", "C", (-99,)),
    KnownAir("relative_humidity", "rh"),
    KnownAir("pressure", "ap", "hPa"),
    KnownAir("wind_speed", "ws", "m/s"),
    KnownAir("wind_direction", "wd"),
    KnownAir("albedo", "alb"),
)
_LABELS: dict[Label, str] = {"start": "(start|beginning) of the", "end": r"\bend of the"}
_NOMINAL_YEAR = 2001


def _description(header: str, column: object) -> str:
    found = re.search(rf"(?im)^\W*{re.escape(str(column))} +- (.*)", header)
    return found[1] if found else ""


def _with_unit(sheet: Sheet, header: str, channel: Channel) -> Channel:
    unit = re.search(r"\[(.+?)\]", _description(header, channel.column))
    if not unit and not (sheet.source.series and all(s.unit for s in sheet.source.series)):
        raise Refusal(
            f"its header gives no unit for {channel.column}. Set series = "
            f'[{{ column = "{channel.column}", unit = "..." }}] for this source.'
        )
    return replace(channel, unit=unit[1] if unit else None)


def _zone_s(about_time: str) -> int | None:
    found = re.search(r"UTC *([+-]\d+(?:\.\d+|:\d\d)?)?", about_time)
    if not found:
        return None
    offset = found[1] or "+0"
    return round(float(offset) * 3600) if "." in offset else parse_offset(offset)


def _typical_stamps(sheet: Sheet, header: str) -> Stamps:
    """Days run from 1 to 365; each month goes to the year that the header says it came from."""
    ordinals = sheet.quiet_numbers("Day")
    days = days_of_year(np.full_like(ordinals, _NOMINAL_YEAR), ordinals)
    dates = np.nan_to_num(days).astype("datetime64[D]")
    months = dates.astype("datetime64[M]")
    listed = dict(re.findall(r"(\d\d?): ?(\d{4})", "".join(re.findall("selected years.*", header))))
    years = np.array([float(listed.get(str(month), _NOMINAL_YEAR)) for month in range(1, 13)])
    month = months.astype(np.int64) % 12
    moved = days_of(years[month], month.astype(float) + 1, (dates - months).astype(float) + 1)
    days = np.where(np.isnan(days), np.nan, moved)
    return dated_rows(sheet, days * DAY_S + parse_clocks(sheet.texts("Time"))[0])


def _stamps(sheet: Sheet, header: str) -> Stamps:
    columns: TimeColumns = {"year": "Year", "month": "Month"}
    if sheet.find("Date") is not None:
        has_clock = sheet.find("Time") is not None
        columns = {"date": "Date", "clock": "Time"} if has_clock else {"date": "Date"}
    elif sheet.find("Day") is not None:
        return _typical_stamps(sheet, header)
    return read_stamps(sheet, columns, "mdy" if "MM/DD" in _description(header, "Date") else "dmy")


def _is_header(names: list[str]) -> bool:
    has_series = any(column_named(names, known.names) for known in _COLUMNS)
    return has_series and column_named(names[:1], "date|day|year") is not None


def _read(file: InputFile, source: Source) -> Iterator[Part]:
    if not (found := find_header(file, _is_header)):
        raise Refusal("it has no line of names that starts with Date, Day or Year and has GHI.")
    sheet = sheet_under(file, source, *found)
    header = "\n".join(file.head[: found[0]])
    about_time = _description(header, "Time")
    zone_s = _zone_s(about_time)
    north, east, height = (
        labelled_number(header, name) for name in ("Latitude", "Longitude", "Elevation")
    )
    name = re.search(r"Site name: *([^;\t\n\"]*)", header)
    # UTC is the default of a delivery, and says nothing of the place.
    zone_h = zone_s / 3600 if zone_s else None
    station = place(north, east, height, zone_h, name[1].strip(", ") if name else None)
    stamps = _stamps(sheet, header)
    timing = Timing(zone_s)
    if stamps.precision == "clock":
        stated = (label for label, words in _LABELS.items() if re.search(words, about_time))
        minutes = re.search(r"time step ([1-9]\d*) min", about_time)
        step_s = int(minutes[1]) * 60 if minutes else None
        timing = Timing(zone_s, next(stated, "centre"), step_s)
        if step_s and (stamps.seconds % step_s == step_s / 2 - 30).all() and step_s > 60:
            # The middle of a quarter of an hour is written without its seconds.
            stamps = replace(stamps, seconds=stamps.seconds + 30)
    timeline = timeline_of(sheet, stamps, timing)
    is_typical = mixes_years(timeline) or bool(re.search("(?i)File type:.*TMY", header))
    is_typical |= sheet.find("Day") is not None and sheet.find("Date") is None
    channels = [_with_unit(sheet, header, c) for c in known_channels(sheet, _COLUMNS)]
    yield station
    origin = Origin(station.station_id, "solargis", "satellite", [-9], is_typical)
    yield from read_channels(sheet, timeline, origin, channels, known_gauges(sheet, _AIR))


def _detect(file: InputFile) -> bool:
    is_commented = any(re.match(r'"?# *Latitude', line, re.I) for line in file.head[:60])
    return is_commented and file.mentions("Solargis")


FORMATS = (Format("solargis", _detect, _read),)
