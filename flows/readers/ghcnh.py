"""GHCNh, which replaced ISD in 2025, with either of its headers."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from sunhouse.flows.readers import Format
from sunhouse.flows.readers.airport import station_ids, stations_of
from sunhouse.flows.readers.airport.isd_groups import share_of_sky
from sunhouse.flows.readers.airport.metar_groups import weather_words
from sunhouse.flows.readers.airport.sky import (
    Amount,
    amount_of_cover,
    ceiling_text,
    cover_code,
    hundreds_of_feet,
    sky_text,
)
from sunhouse.flows.readers.airport.times import sheet_times
from sunhouse.flows.readers.intake import InputFile
from sunhouse.flows.readers.text import Floats, Mask
from sunhouse.flows.readers.text.numbers import matches, parse_numbers
from sunhouse.flows.readers.text.sheet import Sheet, read_sheet
from sunhouse.flows.readers.text.stamps import TimeColumns
from sunhouse.flows.shapes import Part
from sunhouse.flows.shapes.reports import Reports
from sunhouse.settings.sources import Source

_CLOCK: TimeColumns = {
    "year": "Year",
    "month": "Month",
    "day": "Day",
    "hour": "Hour",
    "minute": "Minute",
}
_WORDS_AS_CODES = {
    "CLR": "00",
    "SKC": "00",
    "FEW": "02",
    "SCT": "04",
    "BKN": "07",
    "OVC": "08",
    "VV": "09",
}


def _is_doubted(sheet: Sheet, name: str) -> Mask:
    """ISD's codes for suspect and wrong values, and GHCNh's own letters for failed checks."""
    return matches(sheet.optional_texts(f"{name}_Quality_Code"), "^[^01459ACIMPRU]")


def _checked(sheet: Sheet, name: str) -> Floats:
    return np.where(_is_doubted(sheet, name), np.nan, sheet.optional_numbers(name))


def _covers(sheet: Sheet) -> tuple[Floats, Floats]:
    """`sky_condition` holds the total, opaque and lowest cover, as in `06;;04`."""
    pattern = r"^[A-Z:]*(?P<total>\d\d?)?(?:;[A-Z:]*(?P<opaque>\d\d?))?"
    fields = pc.extract_regex(sheet.optional_texts("sky_condition"), pattern).flatten()
    is_doubted = _is_doubted(sheet, "sky_condition")
    total, opaque = (
        np.where(is_doubted, np.nan, share_of_sky(parse_numbers(field)[0])) for field in fields
    )
    return total, opaque


def _sky(sheet: Sheet, prefix: str, total: Floats) -> pa.Array:
    amounts, marks, bases, is_doubted = [], [], [], np.zeros(len(sheet), bool)
    for slot in (1, 2, 3, 4):
        texts = sheet.optional_texts(f"{prefix}_{slot}")
        for word, code in _WORDS_AS_CODES.items():
            texts = pc.replace_substring_regex(texts, f"^{word}[:;]*$", code)
        amount, mark = cover_code(parse_numbers(pc.replace_substring_regex(texts, r"\D", ""))[0])
        amounts.append(amount)
        marks.append(mark)
        bases.append(hundreds_of_feet(_checked(sheet, f"{prefix}_baseht_{slot}")))
        is_doubted |= _is_doubted(sheet, f"{prefix}_{slot}")
    if prefix == "sky_cover_layer":
        # A synoptic report may give only its lowest layer; the total tells of cloud above that.
        overall, most = amount_of_cover(total), np.max(amounts, axis=0)
        amounts.append(np.where((most > Amount.NONE) & (overall > most), overall, Amount.NONE))
        marks.append(np.zeros_like(overall))
        bases.append(np.full(len(sheet), np.nan))
    layers = np.where(is_doubted[:, None], Amount.NONE, np.column_stack(amounts))
    return sky_text(layers, np.column_stack(bases), np.column_stack(marks))


def _read(file: InputFile, source: Source) -> Iterator[Part]:
    sheet = read_sheet(file, source, "Station_name", "dew_point_temperature")
    sheet.drop(
        ~matches(sheet.optional_texts("STATION", "Station_ID"), r"^[\w-]{11}$"), "no station"
    )
    times, _ = sheet_times(sheet, {"date": "DATE"} if sheet.find("Year") is None else _CLOCK, 0)
    ids = station_ids("ghcnh", sheet.optional_texts("STATION", "Station_ID"))
    weather = [sheet.optional_texts(f"pres_wx_{k}{n}") for k in ("AU", "MW", "AW") for n in (1, 2)]
    prefixes = ("sky_cover_summation", "sky_cover_layer", "sky_cover")
    total, opaque = _covers(sheet)
    yield Reports(
        stations=ids,
        times=times,
        lines=sheet.lines,
        sky=pc.coalesce(*(_sky(sheet, prefix, total) for prefix in prefixes)),
        total_cover=total,
        opaque_cover=opaque,
        ceiling=ceiling_text(_checked(sheet, "ceiling_height"), unlimited=22000),
        weather=weather_words(pc.binary_join_element_wise(*weather, " ", null_handling="replace")),
        temperature_c=_checked(sheet, "temperature"),
        dew_point_c=_checked(sheet, "dew_point_temperature"),
        pressure_hpa=_checked(sheet, "station_level_pressure"),
        altimeter_hpa=_checked(sheet, "altimeter"),
        sea_level_hpa=_checked(sheet, "sea_level_pressure"),
        visibility_km=_checked(sheet, "visibility"),
        wind_speed_m_s=_checked(sheet, "wind_speed"),
        wind_direction_deg=_checked(sheet, "wind_direction"),
        snow_depth_mm=_checked(sheet, "snow_depth"),
    )
    place = map(sheet.optional_numbers, ("Latitude", "Longitude", "Elevation"))
    yield from stations_of(ids, sheet.texts("Station_name"), *place)
    yield from sheet.rejects


FORMATS = (Format("ghcnh", lambda f: f.mentions("Station_name", "station_level_pressure"), _read),)
