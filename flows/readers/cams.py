"""The CAMS radiation service and McClear: energy for each step, under a commented header."""

import re
from collections.abc import Iterator

import numpy as np
import pyarrow.compute as pc

from sunhouse.errors import Refusal
from sunhouse.flows.readers import Format
from sunhouse.flows.readers.intake import InputFile
from sunhouse.flows.readers.text.channels import Channel, Origin, read_channels
from sunhouse.flows.readers.text.numbers import labelled_number, matches
from sunhouse.flows.readers.text.sheet import find_header, positions_of, sheet_under
from sunhouse.flows.readers.text.stamps import Stamps
from sunhouse.flows.readers.text.timeline import Timing, timeline_of
from sunhouse.flows.shapes import Part
from sunhouse.flows.shapes.stations import Station, station_at
from sunhouse.settings.quantities import DAY_S, Step
from sunhouse.settings.sources import Source, Variable

_COLUMNS: dict[str, Variable] = {
    "GHI": "ghi",
    "BNI": "dni",
    "DHI": "dhi",
    "Clear sky GHI": "ghi_clear",
}
_PERIOD = r"period: 0 year (\d+) month (\d+) day (\d+) h (\d+) min"


def _step(header: str) -> Step:
    if not (found := re.search(_PERIOD, header)):
        raise Refusal("its header gives no summarization period of a month or less.")
    months, days, hours, minutes = map(int, found.groups())
    return "month" if months else "day" if days else max(hours * 3600 + minutes * 60, 60)


def _read(file: InputFile, source: Source) -> Iterator[Part]:
    header = "\n".join(file.head)
    found = find_header(file, lambda n: len(n) > 2 and bool(positions_of("Observation period", n)))
    north, east, height = (
        labelled_number(header, n) for n in ("Latitude", "Longitude", "Altitude")
    )
    if found is None or north is None or east is None:
        raise Refusal("its header lacks the coordinates or the line of column names.")
    step = _step(header)
    if isinstance(step, int) and "Universal time" not in header:
        raise Refusal("it is in true solar time, not on a clock. Download it in universal time.")
    sheet = sheet_under(file, source, *found)
    sheet.drop(~matches(sheet.texts(0), r"^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d.*/"), "no period")
    starts = pc.utf8_slice_codeunits(sheet.texts(0), 0, 19)
    times = pc.strptime(starts, "%Y-%m-%dT%H:%M:%S", "s", error_is_null=True)
    seconds = times.cast("int64").to_numpy(False).astype(float)
    is_timed = np.abs(seconds) < 200 * 365 * DAY_S
    sheet.drop(~is_timed, "the date or time cannot be read")
    if not len(sheet):
        raise Refusal("it holds no complete rows.")
    timeline = timeline_of(sheet, Stamps(seconds[is_timed]), Timing(0, "start", step))
    channels = [Channel(n, v, "Wh/m2") for n, v in _COLUMNS.items() if sheet.find(n) is not None]
    station = Station(station_at(north, east), None, north, east, height)
    yield station
    yield from read_channels(
        sheet, timeline, Origin(station.station_id, "cams", "satellite"), channels
    )


def _detect(file: InputFile) -> bool:
    return file.mentions("Observation period", "Summarization (integration) period")


FORMATS = (Format("cams", _detect, _read),)
