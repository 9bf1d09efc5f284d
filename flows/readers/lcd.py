"""Local Climatological Data. Version 2 kept the column names of version 1, but went metric."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from sunhouse.flows.readers import Format
from sunhouse.flows.readers.airport import (
    HPA_PER_INHG,
    KM_PER_MILE,
    M_S_PER_MPH,
    celsius,
    station_ids,
    stations_of,
)
from sunhouse.flows.readers.airport.layers import GENERA
from sunhouse.flows.readers.airport.metar_groups import weather_words
from sunhouse.flows.readers.airport.sky import cover_code, hundreds_of_feet, sky_text
from sunhouse.flows.readers.airport.times import Times, clock_seconds, sheet_times
from sunhouse.flows.readers.intake import InputFile
from sunhouse.flows.readers.text import Floats, commonest
from sunhouse.flows.readers.text.numbers import matches, parse_numbers
from sunhouse.flows.readers.text.sheet import Sheet, positions_of, read_sheet
from sunhouse.flows.shapes import Part
from sunhouse.flows.shapes.reports import Reports
from sunhouse.flows.shapes.weather import DailyWeather
from sunhouse.settings.quantities import DAY_S, MM_PER
from sunhouse.settings.sources import Source, WeatherVariable

_LAYER = r"(?:[A-Z]+:(?P<code{0}>\d\d)(?: +(?P<base{0}>[\d.]+))?(?: ?(?:{1}|/+))* *)?"
_SKY = f"^{''.join(_LAYER.format(n, GENERA) for n in range(6))}$"
_DAILY: dict[WeatherVariable, str] = {
    "precipitation": "DailyPrecipitation",
    "snow_depth": "DailySnowDepth",
}


def _values(sheet: Sheet, name: str) -> Floats:
    """A suspect value ends in `s`, and so is no number. `V` is variable, and `T` a trace."""
    texts = pc.replace_substring(pc.ascii_rtrim(sheet.optional_texts(name), "V"), "T", "0")
    return parse_numbers(texts, sheet.decimal or ".")[0]


def _sky(sheet: Sheet, is_metric: bool) -> pa.Array:
    fields = pc.extract_regex(sheet.texts("HourlySkyConditions"), _SKY).flatten()
    numbers = np.column_stack([parse_numbers(field, missing=[""])[0] for field in fields])
    amounts, marks = cover_code(numbers[:, 0::2])
    bases = hundreds_of_feet(np.round(numbers[:, 1::2] * 100)) if is_metric else numbers[:, 1::2]
    return sky_text(amounts, bases, marks)


def _zone_h(sheet: Sheet, times: Times) -> float | None:
    """The remarks repeat each report's time in UTC."""
    clock = pc.extract_regex(sheet.optional_texts("REM"), r" \d\d(?P<h>\d\d)(?P<m>\d\d)Z ")
    utc = clock_seconds(*(parse_numbers(field)[0] for field in clock.flatten()))
    ahead = ((times.astype("datetime64[s]").astype(np.int64) - utc) % DAY_S)[~np.isnan(utc)]
    return (
        (commonest(np.round(ahead / 900).astype(np.int64)) / 4 + 12) % 24 - 12
        if len(ahead)
        else None
    )


def _is_metric(sheet: Sheet, code: str) -> bool:
    """Pressures are near 1000 hPa or 30 inches. Without any, version 2's ids start with letters."""
    names = ("HourlyStationPressure", "HourlyAltimeterSetting", "HourlySeaLevelPressure")
    pressures = np.concatenate([_values(sheet, name) for name in names])
    return bool(np.nanmedian(pressures) > 100) if (pressures > 0).any() else code[0].isalpha()


def _read_station(sheet: Sheet, code: str) -> Iterator[Part]:
    is_metric, station_id = _is_metric(sheet, code), f"lcd_{code.lower()}"
    kinds = sheet.texts(positions_of("REPORT_TYPE", sheet.names)[0])
    days = replace(sheet, rows=sheet.rows[matches(kinds, "^SOD")])
    if len(days):
        dates = sheet_times(days, {"date": "DATE"}, "site")[0]
        for variable, name in _DAILY.items():
            depths = _values(days, name) * (1 if is_metric else MM_PER["in"])
            yield DailyWeather(station_id, variable, dates, depths, lines=days.lines)
    sheet.drop(matches(kinds, "^SO[DM]"))
    if not len(sheet):
        return
    times, is_site_time = sheet_times(sheet, {"date": "DATE"}, "site")
    air, dew = (_values(sheet, f"Hourly{name}Temperature") for name in ("DryBulb", "DewPoint"))
    hpa = 1 if is_metric else HPA_PER_INHG
    yield Reports(
        stations=station_id,
        times=times,
        lines=sheet.lines,
        is_site_time=is_site_time,
        sky=_sky(sheet, is_metric),
        weather=weather_words(sheet.optional_texts("HourlyPresentWeatherType")),
        temperature_c=air if is_metric else celsius(air),
        dew_point_c=dew if is_metric else celsius(dew),
        pressure_hpa=_values(sheet, "HourlyStationPressure") * hpa,
        altimeter_hpa=_values(sheet, "HourlyAltimeterSetting") * hpa,
        sea_level_hpa=_values(sheet, "HourlySeaLevelPressure") * hpa,
        visibility_km=_values(sheet, "HourlyVisibility") * (1 if is_metric else KM_PER_MILE),
        wind_speed_m_s=_values(sheet, "HourlyWindSpeed") * (1 if is_metric else M_S_PER_MPH),
        wind_direction_deg=_values(sheet, "HourlyWindDirection"),
    )
    place = map(sheet.optional_numbers, ("LATITUDE", "LONGITUDE", "ELEVATION"))
    ids = station_ids("lcd", sheet.texts("STATION"))
    for station in stations_of(ids, sheet.optional_texts("NAME"), *place):
        yield replace(station, utc_offset_h=_zone_h(sheet, times) if is_site_time else None)


def _read(file: InputFile, source: Source) -> Iterator[Part]:
    sheet = read_sheet(file, source, "STATION", "DATE", "REPORT_TYPE", "HourlySkyConditions")
    sheet.drop(~matches(sheet.texts("STATION"), "^[0-9A-Z]{8,11}$"), "no station number")
    codes = sheet.texts("STATION")
    for code in codes.unique().to_pylist():
        own = pc.equal(codes, code).to_numpy(False)
        yield from _read_station(replace(sheet, rows=sheet.rows[own]), code)
    yield from sheet.rejects


FORMATS = (Format("lcd", lambda file: file.mentions("STATION", "HourlySkyConditions"), _read),)
