"""EnergyPlus weather files: eight lines of header, then rows without names."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from sunhouse.errors import Refusal
from sunhouse.flows.readers import Format
from sunhouse.flows.readers.intake import InputFile
from sunhouse.flows.readers.text import key_of, own_sun
from sunhouse.flows.readers.text.air import Gauge
from sunhouse.flows.readers.text.calendar import days_of
from sunhouse.flows.readers.text.cells import split_line
from sunhouse.flows.readers.text.channels import Origin, read_channels
from sunhouse.flows.readers.text.layouts import (
    Known,
    KnownAir,
    dated_rows,
    known_channels,
    known_gauges,
    lists_irradiance,
    place,
)
from sunhouse.flows.readers.text.numbers import labelled_number, number_in
from sunhouse.flows.readers.text.sheet import Sheet, find_header, read_headerless
from sunhouse.flows.readers.text.stamps import Stamps
from sunhouse.flows.readers.text.timeline import Timeline, Timing, timeline_of
from sunhouse.flows.readers.text.weather_years import (
    is_ours,
    kind_of,
    mixes_years,
    names_typical_year,
    repeats_months,
    with_global,
)
from sunhouse.flows.shapes import Part
from sunhouse.flows.shapes.stations import Station
from sunhouse.settings.quantities import DAY_S
from sunhouse.settings.sources import Source
from sunhouse.udfs.sun import top_of_atmosphere

_FIELDS = (
    "Year", "Month", "Day", "Hour", "Minute", "Flags", "Dry bulb", "Dew point", "Humidity",
    "Pressure", "ETR", "ETRN", "Infrared", "GHI", "DNI", "DHI", "Global lux", "Direct lux",
    "Diffuse lux", "Zenith luminance", "Wind direction", "Wind speed",
)  # fmt: skip
_COLUMNS = (
    Known("ghi", "ghi", "Wh/m2"),
    Known("dni", "dni", "Wh/m2"),
    Known("dhi", "dhi", "Wh/m2"),
    Known("lwd", "infrared", "Wh/m2"),
)
_AIR = (
    KnownAir("temperature", "drybulb", "C", (99.9,)),
    KnownAir("dew_point", "dewpoint", "C", (99.9,)),
    KnownAir("relative_humidity", "humidity", "%", (999,)),
    KnownAir("pressure", "pressure", "Pa", (999999,)),
    KnownAir("wind_speed", "windspeed", "m/s", (999,)),
    KnownAir("wind_direction", "winddirection", "deg", (999,)),
)
_ALBEDO_FIELD = 32
_MISSING = 9999
_NOMINAL_YEAR = 2001
_REAL_YEAR = r"(?i)\bamy|actual|measured|historical"
_HIGHEST_CLEARNESS = 1.2


def _line_of(file: InputFile, keyword: str, n_cells: int) -> tuple[int, str] | None:
    return find_header(file, lambda cells: len(cells) >= n_cells and key_of(cells[0]) == keyword)


def _station(cells: list[str], line: int) -> tuple[Station, str]:
    """The station, and the name of the data's source."""
    while len(cells) > 10 and not cells[-1]:
        cells.pop()
    # A comma in the town's name makes the line longer.
    cells += [""] * (10 - len(cells))
    north, east, zone_h, height = map(number_in, cells[-4:])
    return place(north, east, height, zone_h, cells[1], line), cells[-6]


def _stamps(sheet: Sheet, n_per_hour: int) -> Stamps:
    """The end of each row's interval."""
    year, month, day, hour, minute = map(sheet.quiet_numbers, _FIELDS[:5])
    if (hour == 0).any() and not (hour == 24).any() and not sheet.source.stamp:
        raise Refusal(
            'its hours run from 0, not from 1 to 24. Set stamp = "start" or "end" for this source.',
            int(sheet.lines[hour == 0][0]),
        )
    # EnergyPlus ignores the year, so a file may hold anything there.
    year = np.where((year >= 50) & (year < 100), year + 1900, year)
    if not ((year >= 1800) & (year <= 2200)).any():
        year = np.full_like(year, _NOMINAL_YEAR - ((month == 2) & (day == 29)).any())
    seconds = hour * 3600
    if n_per_hour > 1:
        are_starts = (minute == 0).any() and not (minute == 60).any()
        seconds += minute * 60 - 3600 + are_starts * 3600 / n_per_hour
    is_real = (hour >= (0 if sheet.source.stamp else 1)) & (hour <= 24)
    return dated_rows(sheet, np.where(is_real, days_of(year, month, day) * DAY_S + seconds, np.nan))


def _are_rates(sheet: Sheet, timeline: Timeline, station: Station) -> bool:
    """Rows within the hour are often in W/m2, which as Wh/m2 would outshine the sun."""
    lengths_s = timeline.lengths_s.astype(float)
    position = np.array(station.latitude), np.array(station.longitude)
    limit = _HIGHEST_CLEARNESS * top_of_atmosphere(timeline.starts, lengths_s, *position)
    values = sheet.quiet_numbers("GHI")
    is_judged = (limit > 200) & (values < _MISSING)
    return bool((values * 3600 / lengths_s > limit)[is_judged].sum() > is_judged.sum() / 100)


def _pvgis_timeline(sheet: Sheet, stamps: Stamps, header: str, station: Station) -> Timeline:
    """Snapshots in UTC, whatever zone the header names. Older files omit their offset."""
    timeline = timeline_of(sheet, stamps, Timing(0, "instant", 3600))
    offset_h = labelled_number(header, "Irradiance Time Offset")
    lag_s = round(3600 * (-1 if offset_h is None else offset_h))
    starts = timeline.starts + np.timedelta64(lag_s, "s")
    if not (sheet.source.stamp or sheet.source.time_zone):
        cosines = own_sun.cosines_of_components(*map(sheet.quiet_numbers, ("GHI", "DNI", "DHI")))
        further_s = own_sun.lag_s(starts, cosines, station) or 0
        starts += np.timedelta64(further_s if abs(further_s) > 60 else 0, "s")
    return replace(timeline, starts=starts)


def _read(file: InputFile, source: Source) -> Iterator[Part]:
    location, periods = _line_of(file, "location", 9), _line_of(file, "dataperiods", 3)
    if location is None or periods is None:
        raise Refusal("its header lacks the LOCATION line or the DATA PERIODS line.", 1)
    station, made_by = _station(split_line(file.head[location[0]], location[1]), location[0] + 1)
    n_per_hour = number_in(split_line(file.head[periods[0]], periods[1])[2])
    if not n_per_hour or n_per_hour < 1 or 60 % n_per_hour:
        raise Refusal("DATA PERIODS does not say how many rows an hour has.", periods[0] + 1)
    sheet = read_headerless(file, source, _FIELDS, periods[0] + 1, periods[1])
    stamps = _stamps(sheet, int(n_per_hour))
    header = "\n".join(file.head[: periods[0]])
    origin = Origin(station.station_id, "epw", kind_of(made_by), [_MISSING])
    if "Irradiance Time Offset" in header or (made_by == "ECMWF/ERA" and station.name is None):
        timeline = _pvgis_timeline(sheet, stamps, header, station)
        origin = replace(origin, product="pvgis", kind="satellite")
    else:
        zone_s = None if station.utc_offset_h is None else round(station.utc_offset_h * 3600)
        timeline = timeline_of(sheet, stamps, Timing(zone_s, "end", 3600 // int(n_per_hour)))
    is_real = repeats_months(timeline) or bool(re.search(_REAL_YEAR, made_by))
    if is_ours(made_by):
        is_real = not names_typical_year(made_by)
    origin = replace(origin, is_typical_year=mixes_years(timeline) or not is_real)
    channels = [
        channel
        for channel in known_channels(sheet, _COLUMNS)
        # Programs that have no infrared fill its column with zeros.
        if channel.variable != "lwd" or (sheet.quiet_numbers(channel.column) > 0).any()
    ]
    if n_per_hour > 1 and _are_rates(sheet, timeline, station):
        channels = [replace(c, unit="W/m2") if c.unit == "Wh/m2" else c for c in channels]
    yield station
    gauges = [*known_gauges(sheet, _AIR), Gauge(_ALBEDO_FIELD, "albedo", missing=(0, 99, 999))]
    parts = read_channels(sheet, timeline, origin, channels, gauges)
    yield from parts if lists_irradiance(source) else with_global(parts, station)


def _detect(file: InputFile) -> bool:
    return file.mentions("LOCATION", "DATA PERIODS") and bool(_line_of(file, "location", 9))


FORMATS = (Format("epw", _detect, _read),)
