"""The Iowa Environmental Mesonet's CSV of airport reports."""

import re
from collections.abc import Iterator
from contextlib import suppress

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from sunhouse.errors import Refusal
from sunhouse.flows.readers import Format
from sunhouse.flows.readers.airport import (
    HPA_PER_INHG,
    KM_PER_MILE,
    M_S_PER_KNOT,
    M_S_PER_MPH,
    celsius,
    station_ids,
    stations_of,
)
from sunhouse.flows.readers.airport.metar_groups import weather_words
from sunhouse.flows.readers.airport.sky import Amount, amount_of_word, sky_text, word_where
from sunhouse.flows.readers.airport.times import sheet_times
from sunhouse.flows.readers.intake import InputFile
from sunhouse.flows.readers.text.numbers import matches, parse_numbers
from sunhouse.flows.readers.text.sheet import Sheet, read_sheet
from sunhouse.flows.shapes import Part
from sunhouse.flows.shapes.reports import Reports
from sunhouse.settings.quantities import MM_PER, Zone, parse_zone
from sunhouse.settings.sources import Source


def _zone(file: InputFile, sheet: Sheet) -> Zone | None:
    """From the header; else UTC if the stamps agree with the reports' own."""
    if named := re.search(r"Time Zone\s*-> *([\w/+-]+)", "\n".join(file.head[:20])):
        with suppress(ValueError):
            return 0 if named[1] == "Etc/UTC" else parse_zone(named[1])
    own = pc.extract_regex(sheet.optional_texts("metar"), r" \d\d(?P<h>\d\d)\d\dZ ")
    given = pc.extract_regex(sheet.texts("valid"), r" (?P<h>\d\d?):")
    hours = [parse_numbers(found.flatten()[0])[0] for found in (own, given)]
    if (hours[0] == hours[1]).sum() > 0.98 * np.isfinite(hours[0] + hours[1]).sum():
        return 0
    if not sheet.source.time_zone:
        raise Refusal("it does not say which time zone was asked for. Set time_zone in its source.")
    return None


def _sky(sheet: Sheet) -> pa.Array:
    slots = [n for n in (1, 2, 3, 4) if sheet.find(f"skyc{n}") is not None]
    coded = [sheet.texts(f"skyc{n}").dictionary_encode(null_encoding="encode") for n in slots]
    words = [pc.if_else(matches(c.dictionary, "^(M|null|/.*)$"), None, c.dictionary) for c in coded]
    codes = [c.indices.to_numpy() for c in coded]
    amounts = np.column_stack([amount_of_word(w)[c] for w, c in zip(words, codes, strict=True)])
    bases = np.column_stack([sheet.optional_numbers(f"skyl{n}") for n in slots])
    is_nsc = matches(words[0], "^(NSC|CAV)")[codes[0]]
    amounts[is_nsc, 0] = Amount.NONE
    # The Mesonet leaves the sky blank for CAVOK.
    if sheet.find("metar") is not None:
        is_nsc |= matches(sheet.texts("metar"), r" CAVOK M?\d\d/")
    return pc.coalesce(sky_text(amounts, np.round(bases / 100)), word_where(is_nsc, "NSC"))


def _read(file: InputFile, source: Source) -> Iterator[Part]:
    sheet = read_sheet(file, source, "station", "valid", "skyc1")
    names = sheet.texts("station").dictionary_encode(null_encoding="encode")
    is_named = matches(names.dictionary, r"^\w{3,20}$")[names.indices.to_numpy()]
    sheet.drop(~is_named, "no station")
    if not len(sheet):
        return
    times, is_site_time = sheet_times(sheet, {"date": "valid"}, _zone(file, sheet))
    if len(sheet) < len(names):
        names = sheet.texts("station").dictionary_encode()
    codes = station_ids("iem", names.dictionary)
    ids = codes.take(names.indices)
    numbers = sheet.optional_numbers
    yield Reports(
        stations=codes[0].as_py() if len(codes) == 1 else ids,
        times=times,
        lines=sheet.lines,
        is_site_time=is_site_time,
        sky=_sky(sheet),
        weather=weather_words(sheet.optional_texts("wxcodes", "presentwx")),
        temperature_c=np.fmax(celsius(numbers("tmpf")), numbers("tmpc")),
        dew_point_c=np.fmax(celsius(numbers("dwpf")), numbers("dwpc")),
        altimeter_hpa=numbers("alti") * HPA_PER_INHG,
        sea_level_hpa=numbers("mslp"),
        visibility_km=numbers("vsby") * KM_PER_MILE,
        wind_speed_m_s=np.fmax(numbers("sknt") * M_S_PER_KNOT, numbers("sped") * M_S_PER_MPH),
        wind_direction_deg=numbers("drct"),
        snow_depth_mm=numbers("snowdepth") * MM_PER["in"],
    )
    yield from stations_of(ids, None, *map(numbers, ("lat", "lon", "elevation")))
    yield from sheet.rejects


FORMATS = (Format("mesonet", lambda file: file.mentions("station", "valid", "skyc1"), _read),)
