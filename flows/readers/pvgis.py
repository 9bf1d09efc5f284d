"""PVGIS hourly series and typical years, as CSV."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from sunhouse.errors import Refusal
from sunhouse.flows.readers import Format
from sunhouse.flows.readers.intake import InputFile
from sunhouse.flows.readers.text.channels import Channel, Origin, read_channels
from sunhouse.flows.readers.text.numbers import labelled_number
from sunhouse.flows.readers.text.sheet import read_sheet
from sunhouse.flows.readers.text.timeline import Timing, read_timeline
from sunhouse.flows.shapes import Part
from sunhouse.flows.shapes.samples import Samples
from sunhouse.flows.shapes.stations import Station, station_at
from sunhouse.settings.sources import Source, Variable

_COLUMNS: dict[str, Variable] = {
    "G(h)": "ghi",
    "G(i)": "ghi",
    "Gb(n)": "dni",
    "Gd(h)": "dhi",
    "Gd(i)": "dhi",
    "IR(h)": "lwd",
}


def _read(file: InputFile, source: Source) -> Iterator[Part]:
    header = "\n".join(file.head[:30])
    north, east, height, slope, offset_h = (
        labelled_number(header, name)
        for name in ("Latitude", "Longitude", "Elevation", "Slope", "Irradiance Time Offset")
    )
    if north is None or east is None:
        raise Refusal("its header lacks the latitude or longitude.", 1)
    sheet = read_sheet(file, source, "time", "T2m")
    is_typical_year = "G(h)" in sheet.names
    if not is_typical_year and slope != 0:
        raise Refusal(
            "it holds irradiance on a tilted or tracking plane, which is not GHI. "
            "Download it again with a fixed slope of 0."
        )
    timeline = read_timeline(sheet, {"date": "time"}, Timing(0, "instant", 3600))
    timeline = replace(
        timeline, starts=timeline.starts + np.timedelta64(round((offset_h or 0) * 3600), "s")
    )
    station = Station(station_at(north, east), None, north, east, height)
    origin = Origin(station.station_id, "pvgis", "satellite", is_typical_year=is_typical_year)
    channels = [Channel(n, v, "W/m2") for n, v in _COLUMNS.items() if n in sheet.names]
    yield station
    for part in read_channels(sheet, timeline, origin, channels):
        yield part
        if isinstance(part, Samples) and part.variable == "dhi" and "Gb(i)" in sheet.names:
            total = part.values_w_m2 + sheet.quiet_numbers("Gb(i)")
            yield replace(part, variable="ghi", values_w_m2=total)


FORMATS = (Format("pvgis", lambda f: f.mentions("Latitude (decimal degrees)", "T2m"), _read),)
