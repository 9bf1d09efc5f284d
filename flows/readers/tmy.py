"""Typical meteorological years, TMY2 and TMY3. Each month keeps the year that it came from."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from sunhouse.errors import Refusal
from sunhouse.flows.readers import Format
from sunhouse.flows.readers.airport.sky import ceiling_text
from sunhouse.flows.readers.intake import InputFile
from sunhouse.flows.readers.text.calendar import days_of
from sunhouse.flows.readers.text.cells import split_fixed, split_line
from sunhouse.flows.readers.text.channels import Channel, Origin, read_channels
from sunhouse.flows.readers.text.layouts import KnownAir, known_gauges, place
from sunhouse.flows.readers.text.numbers import matches, number_in
from sunhouse.flows.readers.text.sheet import Sheet, read_sheet
from sunhouse.flows.readers.text.stamps import Stamps
from sunhouse.flows.readers.text.timeline import Timeline, Timing, read_timeline, timeline_of
from sunhouse.flows.readers.text.weather_years import repeats_months
from sunhouse.flows.shapes import Part
from sunhouse.flows.shapes.reports import Reports
from sunhouse.flows.shapes.stations import Station
from sunhouse.settings.quantities import DAY_S
from sunhouse.settings.sources import Source, Variable

_COMPONENTS: dict[str, Variable] = {"GHI": "ghi", "DNI": "dni", "DHI": "dhi"}
_TMY2_HEADER = re.compile(
    r"\s*(?P<wban>\d{5}) +(?P<city>.*?) +(?P<state>[A-Z]{2}) +(?P<zone>-?\d+) +"
    r"(?P<ns>[NS]) *(?P<lat>\d+) +(?P<lat_min>\d+) +(?P<ew>[EW]) *(?P<lon>\d+) +(?P<lon_min>\d+)"
    r" +(?P<elevation>-?\d+)\s*"
)
_TMY2_ROW = r"^ \d{8}.{133}\s*$"
# First and last column, counted from 1 as the format's manual does.
_TMY2_FIELDS = {
    "year": (2, 3),
    "month": (4, 5),
    "day": (6, 7),
    "hour": (8, 9),
    "GHI": (18, 21),
    "GHI source": (22, 22),
    "DNI": (24, 27),
    "DNI source": (28, 28),
    "DHI": (30, 33),
    "DHI source": (34, 34),
    "TotCld": (60, 61),
    "OpqCld": (64, 65),
    "Dry-bulb": (68, 71),
    "Dew-point": (74, 77),
    "RHum": (80, 82),
    "Pressure": (85, 88),
    "Wdir": (91, 93),
    "Wspd": (96, 98),
    "CeilHgt": (107, 111),
    "Snow": (134, 136),
}
AIR = (
    KnownAir("temperature", "drybulb", "C"),
    KnownAir("dew_point", "dewpoint", "C"),
    KnownAir("relative_humidity", "rhum"),
    KnownAir("pressure", "pressure", "hPa"),
    KnownAir("wind_speed", "wspd", "m/s"),
    KnownAir("wind_direction", "wdir"),
    KnownAir("albedo", "alb", missing=(0,)),
)
_TMY2_UNITS = {"C": "0.1 C", "m/s": "0.1 m/s"}


def _tmy2_header(file: InputFile) -> tuple[int, re.Match[str]] | None:
    found = ((n, _TMY2_HEADER.fullmatch(line)) for n, line in enumerate(file.head[:5]))
    return next(((n, match) for n, match in found if match), None)


def _read_tmy2(file: InputFile, source: Source) -> Iterator[Part]:
    if not (found := _tmy2_header(file)):
        raise Refusal("it does not start with a TMY2 station line.", 1)
    index, header = found
    station = Station(
        f"tmy2_{header['wban']}",
        f"{header['city'].title()}, {header['state']}",
        (int(header["lat"]) + int(header["lat_min"]) / 60) * (1 if header["ns"] == "N" else -1),
        (int(header["lon"]) + int(header["lon_min"]) / 60) * (1 if header["ew"] == "E" else -1),
        float(header["elevation"]),
        float(header["zone"]),
    )
    cells = split_fixed(file.text, list(_TMY2_FIELDS.values()))
    sheet = Sheet(cells, list(_TMY2_FIELDS), np.arange(index + 1, len(cells.widths)), source)
    sheet.drop(~matches(cells.lines(sheet.rows), r"\S"))
    sheet.drop(~matches(cells.lines(sheet.rows), _TMY2_ROW), "not a TMY2 row of 142 characters")
    year, month, day, hour = map(sheet.quiet_numbers, ("year", "month", "day", "hour"))
    stamps = Stamps(days_of(1900 + year, month, day) * DAY_S + hour * 3600)
    is_real = ~np.isnan(stamps.seconds) & (hour >= 1) & (hour <= 24)
    sheet.drop(~is_real, "the date or time cannot be read")
    if not len(sheet):
        raise Refusal("it holds no complete rows.")
    timeline = timeline_of(sheet, stamps[is_real], _timing(station))
    air = [
        k._replace(
            unit=_TMY2_UNITS.get(k.unit or "", k.unit), missing=(999,) * (k.variable != "pressure")
        )
        for k in AIR
    ]
    yield from _series(sheet, timeline, station, "tmy2", air)
    yield _reports(sheet, timeline, station, per_degree=10)


def station_above(file: InputFile, sheet: Sheet) -> Station:
    """From the TMY3 station line. A place that is no station has the number 0."""
    for index in reversed(range((sheet.header_line or 1) - 1)):
        cells = split_line(file.head[index], sheet.cells.delimiter)
        numbers = [number_in(cell) for cell in cells[3:7]]
        if len(numbers) == 4 and None not in numbers and cells[0].isdigit():
            break
    else:
        raise Refusal("the TMY3 station line, with zone and coordinates, is missing.", 1)
    zone, latitude, longitude, elevation = numbers
    station = place(latitude, longitude, elevation, zone, " ".join(cells[1].split()), index + 1)
    if not cells[0].strip("0"):
        return station
    return replace(station, station_id=f"tmy3_{cells[0]}", name=f"{cells[1].title()}, {cells[2]}")


def is_solaranywhere(file: InputFile) -> bool:
    return file.mentions("Clean Power Research") or file.mentions("LatLon Resolution")


def _read_tmy3(file: InputFile, source: Source) -> Iterator[Part]:
    sheet = read_sheet(file, source, "Date", "Time", "GHI")
    station = station_above(file, sheet)
    # Programs that read only this layout are given records of any step and length in it.
    timing = replace(_timing(station), step=None)
    timeline = read_timeline(sheet, {"date": "Date", "clock": "Time"}, timing)
    yield from _series(sheet, timeline, station, "tmy3", AIR)
    if not np.isnan(sheet.optional_numbers("TotCld")).all():
        yield _reports(sheet, timeline, station, per_degree=1)


def _timing(station: Station) -> Timing:
    return Timing(round((station.utc_offset_h or 0) * 3600), "end", 3600, "mdy")


def _series(
    sheet: Sheet, timeline: Timeline, station: Station, product: str, air: Sequence[KnownAir]
) -> Iterator[Part]:
    """The whole year as a model, and its measured hours once more as ground values."""
    channels = []
    for name, variable in _COMPONENTS.items():
        if sheet.find(name) is None:
            continue
        flags = sheet.find(f"{name} source")
        whole = Channel(name, variable, "W/m2", flags, flag_scheme="tmy")
        channels.append(whole)
        if flags is not None:
            is_measured = matches(sheet.texts(flags), "^[ABC]$")
            channels.append(replace(whole, product="measured", kind="ground", only=is_measured))
    yield station
    is_typical = not repeats_months(timeline)
    origin = Origin(station.station_id, product, "model", [9999, -9900], is_typical)
    yield from read_channels(sheet, timeline, origin, channels, known_gauges(sheet, air))


def _reports(sheet: Sheet, timeline: Timeline, station: Station, per_degree: int) -> Reports:
    """Each row is dated at the start of the hour that it describes, so that it stands for it."""
    snow_cm = sheet.optional_numbers("Snow")
    return Reports(
        stations=station.station_id,
        times=timeline.starts,
        lines=sheet.lines,
        is_site_time=timeline.is_site_time,
        is_typical_year=not repeats_months(timeline),
        total_cover=sheet.optional_numbers("TotCld") / 10,
        opaque_cover=sheet.optional_numbers("OpqCld") / 10,
        ceiling=ceiling_text(sheet.optional_numbers("CeilHgt"), unlimited=77777, cirroform=88888),
        temperature_c=sheet.optional_numbers("Dry-bulb") / per_degree,
        dew_point_c=sheet.optional_numbers("Dew-point") / per_degree,
        pressure_hpa=sheet.optional_numbers("Pressure"),
        snow_depth_mm=np.where(snow_cm < 999, snow_cm * 10, np.nan),
    )


def _is_tmy3(file: InputFile) -> bool:
    return file.mentions("Date (MM/DD/YYYY)", "GHI source") and not is_solaranywhere(file)


FORMATS = (
    Format("tmy2", lambda file: _tmy2_header(file) is not None, _read_tmy2),
    Format("tmy3", _is_tmy3, _read_tmy3),
)
