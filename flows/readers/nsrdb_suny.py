"""NSRDB-SUNY gridded files: hourly means for one cell of 0.1 degrees."""

import re
from collections.abc import Iterator

import numpy as np

from sunhouse.errors import Refusal
from sunhouse.flows.readers import Format
from sunhouse.flows.readers.intake import InputFile
from sunhouse.flows.readers.table import role_of
from sunhouse.flows.readers.text.channels import Channel, Origin, read_channels
from sunhouse.flows.readers.text.gridded import read_cells
from sunhouse.flows.readers.text.sheet import Sheet, find_header, positions_of, read_sheet
from sunhouse.flows.readers.text.stamps import TimeColumns
from sunhouse.flows.readers.text.timeline import Timing, read_timeline
from sunhouse.flows.shapes import Part
from sunhouse.flows.shapes.stations import Station, station_at
from sunhouse.settings.sources import Source, Variable

# The S columns are hour-ending means; the U columns, snapshots that were not moved to the hour.
_COLUMNS: dict[str, Variable] = {"Sglo": "ghi", "Sdir": "dni", "Sdif": "dhi"}
_CELL_IN_NAME = re.compile(r"(?<!\d)([01]\d{3}5)(\d{3}5)(?!\d)")
"""West longitude, then north latitude, in hundredths: 117053285 is 32.85 N, 117.05 W."""
_SPACING_DEG = 0.1


def _time_columns(sheet: Sheet) -> TimeColumns:
    found = {role: n for n, name in enumerate(sheet.names) if (role := role_of(name))}
    date, clock = sheet.find("YYYY-MM-DD", "Date"), sheet.find("HH:MM (LST)", "HH:MM", "Time")
    if date is not None and clock is not None:
        return {"date": date, "clock": clock}
    if "date" in found or {"year", "month", "day"} <= found.keys():
        return found
    raise Refusal("it has no date and time columns. Describe it as a table.", sheet.header_line)


def _read(file: InputFile, source: Source) -> Iterator[Part]:
    sheet = read_sheet(file, source, "Sglo")
    timeline = read_timeline(sheet, _time_columns(sheet), Timing("site", "end", 3600, "mdy"))
    channels = [Channel(n, v, "W/m2") for n, v in _COLUMNS.items() if sheet.find(n) is not None]
    cell = _CELL_IN_NAME.search(file.name)
    place = (int(cell[2]) / 100, -int(cell[1]) / 100) if cell else None
    origin = Origin(station_at(*place) if place else None, "suny", "satellite", [-9900, -999])
    if place and not source.site:
        places = np.full(len(sheet), place[0]), np.full(len(sheet), place[1])
        yield from read_cells(sheet, timeline, origin, channels, places, _SPACING_DEG)
        return
    if place:
        yield Station(station_at(*place), None, *place)
    yield from read_channels(sheet, timeline, origin, channels)


def _detect(file: InputFile) -> bool:
    return file.mentions("Sglo") and bool(
        find_header(file, lambda n: bool(positions_of("Sglo", n)))
    )


FORMATS = (Format("nsrdb_suny", _detect, _read),)
