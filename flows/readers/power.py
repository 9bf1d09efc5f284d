"""NASA POWER: CSV with old or new headers, and JSON; hourly, daily or monthly; point or region."""

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from sunhouse.errors import Refusal
from sunhouse.flows.readers import Format
from sunhouse.flows.readers.intake import InputFile
from sunhouse.flows.readers.text.calendar import MONTHS
from sunhouse.flows.readers.text.channels import Channel, Origin, read_channels
from sunhouse.flows.readers.text.gridded import read_cells
from sunhouse.flows.readers.text.layouts import KnownAir, known_gauges
from sunhouse.flows.readers.text.numbers import number_in
from sunhouse.flows.readers.text.sheet import Sheet, read_sheet, sheet_of_records
from sunhouse.flows.readers.text.stamps import Role
from sunhouse.flows.readers.text.timeline import Timing, read_timeline
from sunhouse.flows.shapes import Part
from sunhouse.flows.shapes.stations import Station, station_at
from sunhouse.settings.quantities import Step, Zone
from sunhouse.settings.sources import Source, Variable, WeatherVariable

PARAMETERS: dict[str, Variable | WeatherVariable] = {
    "ALLSKY_SFC_SW_DWN": "ghi",
    "ALLSKY_SFC_SW_DNI": "dni",
    "ALLSKY_SFC_SW_DIFF": "dhi",
    "CLRSKY_SFC_SW_DWN": "ghi_clear",
    "ALLSKY_SFC_LW_DWN": "lwd",
    "CLRSKY_SFC_LW_DWN": "lwd_clear",
    "PRECTOTCORR": "precipitation",
    "PRECTOT": "precipitation",
}
_AIR = (
    KnownAir("temperature", "t2m", "C"),
    KnownAir("dew_point", "t2mdew", "C"),
    KnownAir("relative_humidity", "rh2m"),
    KnownAir("pressure", "psc", "kPa"),
    KnownAir("pressure", "ps", "kPa"),
    KnownAir("wind_speed", "ws10m", "m/s"),
    KnownAir("wind_speed", "ws2m", "m/s"),
    KnownAir("wind_direction", "wd10m"),
    KnownAir("wind_direction", "wd2m"),
    KnownAir("albedo", "allskysrfalb"),
)
HOURLY_WEATHER = ("T2M", "T2MDEW", "RH2M", "PS", "WS10M", "WD10M")
"""What a download of hours asks for beside `PARAMETERS`."""
_ROLES: dict[Role, str] = {"year": "YEAR", "month": "MO", "day": "DY", "doy": "DOY", "hour": "HR"}
_NUMBER = r"(-?\d+(?:[.,]\d+)?)"


@dataclass(frozen=True)
class _Header:
    units: Mapping[str, str]
    fill_value: float | None
    is_utc: bool
    latitude: float | None = None
    longitude: float | None = None
    elevation_m: float | None = None


def _csv(file: InputFile, source: Source) -> tuple[Sheet, _Header]:
    text = "\n".join(file.head).partition("-END HEADER-")[0]

    def number(pattern: str) -> float | None:
        found = re.search(pattern, text, re.IGNORECASE)
        return number_in(found[1]) if found else None

    header = _Header(
        dict(re.findall(r'(?m)^"?([A-Z0-9_]+)\s.*\(([^()]+)\)[\s,;"]*$', text)),
        number(rf"availability range: *{_NUMBER}"),
        bool(re.search(r"\bin UTC\b", text)) or ("in LST" not in text and "_UTC" in file.name),
        number(rf"Location: *Latitude +{_NUMBER}"),
        number(rf"Location:.*Longitude +{_NUMBER}"),
        number(rf"region = *{_NUMBER} meters"),
    )
    sheet = read_sheet(file, source, "YEAR")
    return (sheet if sheet.find("JAN") is None else _unpivoted(sheet)), header


def _unpivoted(sheet: Sheet) -> Sheet:
    """A row for each parameter and year, with a column a month, as a row for each month."""
    keys = [name for name in ("LAT", "LON", "YEAR") if sheet.find(name) is not None]
    places = list(zip(*(sheet.texts(key).to_pylist() for key in keys), strict=True))
    parameters = sheet.texts("PARAMETER").to_pylist()
    values: dict[tuple[object, ...], dict[str, float]] = {}
    for month, name in enumerate(MONTHS, 1):
        for place, parameter, value in zip(places, parameters, sheet.numbers(name), strict=True):
            values.setdefault((*place, month), {})[parameter] = value
    return replace(_pivoted([*keys, "MO"], values, sheet.source), rejects=sheet.rejects)


def _pivoted(keys: list[str], values: Mapping[Any, Mapping[str, float]], source: Source) -> Sheet:
    names = sorted({name for row in values.values() for name in row if name})
    records = ([*key, *map(row.get, names)] for key, row in values.items())
    return sheet_of_records([*keys, *names], records, source)


def _json(document: Any, source: Source) -> tuple[Sheet, _Header]:
    values: dict[tuple[object, ...], dict[str, float]] = {}
    try:
        for feature in document.get("features") or [document]:
            east, north, *height = feature["geometry"]["coordinates"]
            for parameter, series in feature["properties"]["parameter"].items():
                for stamp, value in series.items():
                    if stamp[4:] != "13":  # The year's mean.
                        parts = [stamp[:4], *re.findall("..", stamp[4:])]
                        values.setdefault((north, east, *parts), {})[parameter] = value
        header = _Header(
            {name: about["units"] for name, about in document["parameters"].items()},
            document["header"].get("fill_value"),
            document["header"].get("time_standard") == "UTC",
            north,
            east,
            height[0] if height else None,
        )
        keys = ["LAT", "LON", "YEAR", "MO", "DY", "HR"][: len(next(iter(values)))]
    except (KeyError, TypeError, ValueError, AttributeError, StopIteration):
        raise Refusal("the JSON has no properties.parameter as POWER writes it.") from None
    return _pivoted(keys, values, source), header


def _channels(sheet: Sheet, header: _Header, step: Step) -> Iterator[Channel]:
    for name in sheet.names:
        variable = PARAMETERS.get(name.upper().removeprefix("ORIGINAL_"))
        unit = header.units.get(name.upper())
        if variable == "precipitation":
            if step == "day":
                yield Channel(name, variable, "mm")
        elif variable:
            if unit is None:
                raise Refusal(f"its header gives no unit for {name}. Download it again.")
            is_original = name.upper().startswith("ORIGINAL_")
            product = f"{sheet.source.product or 'power'}_original" if is_original else None
            yield Channel(name, variable, re.sub("^MJ/hr$", "MJ/m2", unit), product=product)


def _read(file: InputFile, source: Source) -> Iterator[Part]:
    sheet, header = _json(file.json, source) if file.is_json else _csv(file, source)
    columns = {role: name for role, name in _ROLES.items() if sheet.find(name) is not None}
    if not {"month", "doy"} & set(columns):
        raise Refusal('there is no column "MO" or "DOY".', sheet.header_line)
    step: Step = 3600 if "hour" in columns else "day" if {"day", "doy"} & set(columns) else "month"
    latitudes, longitudes = sheet.optional_numbers("LAT"), sheet.optional_numbers("LON")
    is_region = len(np.unique((latitudes + 1j * longitudes)[~np.isnan(latitudes)])) > 1
    north, east = header.latitude, header.longitude
    if not is_region and (north is None or east is None):
        raise Refusal("its header gives no latitude and longitude. Download it again.")
    # POWER's local solar time is that of the middle of a band of 15 degrees.
    solar: Zone = "site" if is_region else math.floor((east or 0) / 15 + 0.5) * 3600
    timeline = read_timeline(sheet, columns, Timing(0 if header.is_utc else solar, "start", step))
    channels = list(_channels(sheet, header, step))
    origin = Origin(None, "power", "satellite", [-999, header.fill_value or -99])
    if is_region or north is None or east is None:
        places = sheet.numbers("LAT"), sheet.numbers("LON")
        yield from read_cells(sheet, timeline, origin, channels, places)
        return
    station = Station(station_at(north, east), None, north, east, header.elevation_m)
    yield station
    origin = replace(origin, station_id=station.station_id)
    yield from read_channels(sheet, timeline, origin, channels, known_gauges(sheet, _AIR))


def _detect(file: InputFile) -> bool:
    if file.is_json:
        return file.mentions("geometry", "properties parameter")
    return file.mentions("BEGIN HEADER", "NASA/POWER")


FORMATS = (Format("power", _detect, _read),)
