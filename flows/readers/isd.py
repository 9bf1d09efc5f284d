"""NOAA's Integrated Surface Database: fixed-width files, CSV files and ISD-Lite."""

import re
from collections.abc import Iterator

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from sunhouse.flows.readers import Format
from sunhouse.flows.readers.airport import station_ids, stations_of
from sunhouse.flows.readers.airport.digits import (
    Bytes,
    extents,
    matrix_of,
    number,
    text_of,
    windows,
)
from sunhouse.flows.readers.airport.isd_groups import Groups, share_of_sky, with_groups
from sunhouse.flows.readers.airport.times import packed_seconds, placed, sheet_times
from sunhouse.flows.readers.intake import InputFile
from sunhouse.flows.readers.text.numbers import matches
from sunhouse.flows.readers.text.sheet import read_headerless, read_sheet
from sunhouse.flows.shapes import Part
from sunhouse.flows.shapes.reports import Reports
from sunhouse.settings.sources import Source

_RECORD = re.compile(r'"?\d{4}[0-9A-Z]{6}\d{17}.[+-]\d{5}[+-]\d{6}')
_LITE_ROW = re.compile(r"(19|20)\d\d( [ \d]\d){3}( +-?\d+){8}\s*$")
_LITE_NAMES = ("year", "month", "day", "hour", "air", "dew", "pressure", "from", "speed", "sky")
_MANDATORY = {"WND": 61, "CIG": 71, "VIS": 79, "TMP": 88, "DEW": 94, "SLP": 100}
_MANDATORY_WIDTH = 105
_SUMMARY = "^SO[DM]"


def _ids(codes: pa.Array) -> pa.Array:
    """`72530094846` as `isd_725300_94846`."""
    coded = codes.dictionary_encode()
    parted = pc.utf8_replace_slice(pc.utf8_lpad(coded.dictionary, 11, "0"), 6, 6, "_")
    return station_ids("isd", parted).take(coded.indices)


def _fixed_groups(lines: pa.Array, heads: Bytes) -> Groups:
    """Finds every group's name, two capitals and a digit, in one pass over the text."""
    text, starts, ends = extents(lines)
    capitals = np.flatnonzero(text[:-2] - np.uint8(65) < 26)
    named = capitals[:-1][np.diff(capitals) == 1]
    names = text[named].astype(np.int32) << 16 | text[named + 1].astype(np.int32) << 8
    names |= text[named + 2]
    rows = np.searchsorted(ends, named, side="right")
    is_additional = (rows < len(ends)) & (named >= starts[np.minimum(rows, len(ends) - 1)] + 105)
    named, names, rows = named[is_additional], names[is_additional], rows[is_additional]

    def first(*wanted: str) -> np.ndarray:
        codes = [int.from_bytes(name.encode()) for name in wanted]
        found = np.flatnonzero(np.logical_or.reduce([names == code for code in codes]))[::-1]
        places = np.full(len(lines), -1)
        places[rows[found]] = named[found]
        return places

    remarks = first("REM", "EQD", "QNN")
    ends = np.where(remarks >= 0, remarks, ends)

    def group(name: str, width: int) -> Bytes | None:
        if name in _MANDATORY:
            return heads[:, _MANDATORY[name] - 1 :]
        places = first(name)
        is_found = places >= 0
        return (
            windows(text, np.where(is_found, places + 3, -1), ends, width)
            if is_found.any()
            else None
        )

    return group


def _read_fixed(file: InputFile, source: Source) -> Iterator[Part]:
    lines = pc.ascii_trim(file.lines, '"')
    heads = matrix_of(lines, _MANDATORY_WIDTH)
    is_summary = pc.starts_with(text_of(heads, 42, 44), "SO").to_numpy(False)
    rows = np.flatnonzero((pc.binary_length(lines).to_numpy() > 0) & ~is_summary)
    if len(rows) < len(lines):
        lines, heads = lines.take(rows), heads[rows]
    if not len(rows):
        return
    # The first field counts the characters after the mandatory part. Editors drop trailing blanks.
    shortfall = number(heads, 1, 4) + _MANDATORY_WIDTH - pc.binary_length(lines).to_numpy()
    is_cut = ~(shortfall <= 0)
    is_cut[is_cut] = ~matches(lines.filter(is_cut), "^.{105}.*(REM|EQD|QNN)")
    ids = _ids(text_of(heads, 5, 15))
    reports = Reports(
        stations=ids,
        times=placed(packed_seconds(heads, 16), source, 0)[0],
        lines=rows + 1,
        faults=(("the record is cut short", is_cut),),
        texts=lines,
    )
    yield with_groups(reports, _fixed_groups(lines, heads))
    sound = heads[~is_cut]
    place = number(sound, 29, 34) / 1000, number(sound, 35, 41) / 1000, number(sound, 47, 51)
    yield from stations_of(ids.filter(~is_cut), None, *place)


def _read_csv(file: InputFile, source: Source) -> Iterator[Part]:
    sheet = read_sheet(file, source, "STATION", "DATE", "REPORT_TYPE", "CIG")
    sheet.drop(matches(sheet.texts("REPORT_TYPE"), _SUMMARY))
    sheet.drop(~matches(sheet.texts("STATION"), "^[0-9A-Z]{8,11}$"), "no station number")
    times, _ = sheet_times(sheet, {"date": "DATE"}, 0)

    def group(name: str, width: int) -> Bytes | None:
        if sheet.find(name) is None:
            return None
        return matrix_of(pc.replace_substring(sheet.texts(name).fill_null(""), ",", ""), width)

    ids = _ids(sheet.texts("STATION"))
    yield with_groups(Reports(stations=ids, times=times, lines=sheet.lines), group)
    place = map(sheet.optional_numbers, ("LATITUDE", "LONGITUDE", "ELEVATION"))
    yield from stations_of(ids, sheet.optional_texts("NAME"), *place)
    yield from sheet.rejects


def _read_lite(file: InputFile, source: Source) -> Iterator[Part]:
    sheet = read_headerless(file, source, _LITE_NAMES, delimiter=" ")
    times, _ = sheet_times(sheet, {"year": 0, "month": 1, "day": 2, "hour": 3}, 0)
    air, dew, pressure, sky = (sheet.numbers(n, [-9999]) for n in ("air", "dew", "pressure", "sky"))
    named = re.match(r"([0-9A-Z]{6})(-\d{5})?-\d{4}", file.name)
    yield Reports(
        stations=f"isd_{named[1]}{named[2] or ''}".lower().replace("-", "_") if named else None,
        times=times,
        lines=sheet.lines,
        total_cover=share_of_sky(sky),
        temperature_c=air / 10,
        dew_point_c=dew / 10,
        sea_level_hpa=pressure / 10,
        wind_speed_m_s=sheet.quiet_numbers("speed") / 10,
        wind_direction_deg=sheet.quiet_numbers("from"),
    )
    yield from sheet.rejects


FORMATS = (
    Format("isd", lambda file: any(map(_RECORD.match, file.head[:10])), _read_fixed),
    Format("isd_csv", lambda file: file.mentions("STATION", "REPORT_TYPE", "WND CIG"), _read_csv),
    Format("isd_lite", lambda file: any(map(_LITE_ROW.match, file.head[:3])), _read_lite),
)
