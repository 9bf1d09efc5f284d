"""GHCN-Daily precipitation and snow depth, from `.dly` files and CSV by station."""

import re
from collections.abc import Iterator

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from sunhouse.flows.readers import Format
from sunhouse.flows.readers.airport.digits import matrix_of, number, text_of
from sunhouse.flows.readers.intake import InputFile
from sunhouse.flows.readers.text import Floats, Integers, Mask
from sunhouse.flows.readers.text.calendar import days_of
from sunhouse.flows.readers.text.numbers import matches, parse_numbers
from sunhouse.flows.readers.text.sheet import read_headerless
from sunhouse.flows.shapes import Part
from sunhouse.flows.shapes.rejects import Rejects
from sunhouse.flows.shapes.weather import DailyWeather
from sunhouse.settings.sources import Source, WeatherVariable

_ELEMENTS: dict[str, tuple[WeatherVariable, float]] = {
    "PRCP": ("precipitation", 0.1),
    "SNWD": ("snow_depth", 1),
}
_DLY = re.compile(r"[A-Z]{2}[\w-]{9}\d{6}\w{4}[ \d-]{5}")
_CSV = re.compile(r'"?[A-Z]{2}[\w-]{9}"?[,;\t] ?"?\d{8}"?[,;\t] ?"?\w{4}"?[,;\t]')
_DLY_WIDTH = 21 + 31 * 8


def _weather(
    stations: pa.Array,
    elements: pa.Array,
    days: Floats,
    values: Floats,
    is_flagged: Mask,
    lines: Integers,
) -> Iterator[Part]:
    values = np.where(values >= 0, values, np.nan)
    for code in stations.unique().drop_null().to_pylist():
        for element, (variable, mm) in _ELEMENTS.items():
            is_own = pc.and_(pc.equal(stations, code), pc.equal(elements, element)).fill_null(False)
            rows = is_own.to_numpy(False) & ~np.isnan(days)
            dates = days[rows].astype("datetime64[D]")
            yield DailyWeather(
                f"ghcnd_{code.lower()}",
                variable,
                dates,
                values[rows] * mm,
                is_flagged[rows],
                lines[rows],
            )


def _read_dly(file: InputFile, source: Source) -> Iterator[Part]:
    rows = np.flatnonzero(matches(file.lines, f"^.{{17}}({'|'.join(_ELEMENTS)})"))
    lines = file.lines.take(rows)
    is_whole = matches(lines, rf"^{_DLY.pattern}...([ \d-]{{5}}...){{29}}[ \d-]{{5}}")
    yield Rejects("not a month of 31 values", rows[~is_whole] + 1, lines.filter(~is_whole))
    months = matrix_of(pc.ascii_rpad(lines.filter(is_whole), _DLY_WIDTH), _DLY_WIDTH)
    heads, cells = np.repeat(months[:, :21], 31, axis=0), months[:, 21:].reshape(-1, 8)
    day = np.tile(np.arange(1.0, 32), len(months))
    yield from _weather(
        text_of(heads, 1, 11),
        text_of(heads, 18, 21),
        days_of(number(heads, 12, 15), number(heads, 16, 17), day),
        parse_numbers(pc.ascii_trim_whitespace(text_of(cells, 1, 5)))[0],
        cells[:, 6] != ord(" "),
        np.repeat(rows[is_whole] + 1, 31),
    )


def _read_csv(file: InputFile, source: Source) -> Iterator[Part]:
    sheet = read_headerless(file, source, ("id", "date", "element", "value", "m", "quality"))
    sheet.drop(~matches(sheet.texts("element"), "(?i)" + "|".join(_ELEMENTS)))
    sheet.drop(~matches(sheet.texts("element"), r"^[A-Z]{4}$"), "the element cannot be read")
    sheet.drop(~matches(sheet.texts("id"), r"^[A-Z]{2}[\w-]{9}$"), "no station")
    packed = sheet.quiet_numbers("date")
    days = days_of(packed // 10000, packed // 100 % 100, packed % 100)
    sheet.drop(np.isnan(days), "the date cannot be read")
    if len(sheet):
        is_flagged = sheet.texts("quality").is_valid().to_numpy(False)
        names, values = (sheet.texts("id"), sheet.texts("element")), sheet.numbers("value")
        yield from _weather(*names, days[~np.isnan(days)], values, is_flagged, sheet.lines)
    yield from sheet.rejects


FORMATS = (
    Format("ghcnd", lambda file: any(map(_DLY.match, file.head[:5])), _read_dly),
    Format("ghcnd_csv", lambda file: any(map(_CSV.match, file.head[:5])), _read_csv),
)
