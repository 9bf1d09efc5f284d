"""Solcast's CSV, old and new, and its JSON of estimated actuals. Neither gives a place."""

import re
from collections.abc import Iterator

from sunhouse.errors import Refusal
from sunhouse.flows.readers import Format
from sunhouse.flows.readers.intake import InputFile
from sunhouse.flows.readers.text.channels import Origin, read_channels
from sunhouse.flows.readers.text.layouts import (
    Known,
    KnownAir,
    column_named,
    known_channels,
    known_gauges,
)
from sunhouse.flows.readers.text.sheet import Sheet, find_header, read_sheet, sheet_of_records
from sunhouse.flows.readers.text.timeline import Timing, read_timeline
from sunhouse.flows.readers.text.weather_years import mixes_years
from sunhouse.flows.shapes import Part
from sunhouse.settings.sources import Source

_COLUMNS = (
    Known("ghi", "ghi"),
    Known("dni", "dni"),
    Known("dhi", "dhi"),
    Known("ghi_clear", "clearskyghi"),
)
_AIR = (
    KnownAir("temperature", "airtemp", "C"),
    KnownAir("dew_point", "dewpointtemp", "C"),
    KnownAir("relative_humidity", "relativehumidity"),
    KnownAir("pressure", "surfacepressure", "hPa"),
    KnownAir("wind_speed", "windspeed10m", "m/s"),
    KnownAir("wind_direction", "winddirection10m"),
    KnownAir("albedo", "albedo(daily)?"),
)
_PERIOD = re.compile(r"PT0*([1-9]\d*)([MH])")


def _from_json(file: InputFile, source: Source) -> Sheet:
    try:
        records = file.json["estimated_actuals"]
        names = list(records[0])
        return sheet_of_records(names, [[r.get(name) for name in names] for r in records], source)
    except (LookupError, TypeError, AttributeError):
        raise Refusal("it holds no list of estimated_actuals.") from None


def _step_s(sheet: Sheet) -> int | None:
    periods = (_PERIOD.fullmatch(text or "") for text in sheet.texts("period").unique().to_pylist())
    steps = {int(found[1]) * (60 if found[2] == "M" else 3600) for found in periods if found}
    if len(steps) > 1:
        raise Refusal("its rows have different periods. Split it where the period changes.")
    return next(iter(steps), None)


def _read(file: InputFile, source: Source) -> Iterator[Part]:
    if file.is_json:
        sheet = _from_json(file, source)
    else:
        sheet = read_sheet(file, source, "period_end", "period")
    timeline = read_timeline(sheet, {"date": "period_end"}, Timing(None, "end", _step_s(sheet)))
    origin = Origin(None, "solcast", "satellite", is_typical_year=mixes_years(timeline))
    yield from read_channels(
        sheet, timeline, origin, known_channels(sheet, _COLUMNS), known_gauges(sheet, _AIR)
    )


def _is_header(names: list[str]) -> bool:
    return all(column_named(names, name) for name in ("periodend", "period", "ghi|dni|dhi"))


def _detect(file: InputFile) -> bool:
    if file.is_json:
        return file.mentions("estimated_actuals", "period_end", "ghi")
    return file.mentions("period_end") and find_header(file, _is_header) is not None


FORMATS = (Format("solcast", _detect, _read),)
