"""The US Climate Reference Network's hourly and five-minute files, which have no header."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from sunhouse.errors import Refusal
from sunhouse.flows.readers import Format
from sunhouse.flows.readers.intake import InputFile
from sunhouse.flows.readers.text import commonest
from sunhouse.flows.readers.text.air import Gauge
from sunhouse.flows.readers.text.channels import Channel, Origin, read_channels
from sunhouse.flows.readers.text.sheet import read_headerless
from sunhouse.flows.readers.text.timeline import Timing, read_timeline
from sunhouse.flows.shapes import Part
from sunhouse.flows.shapes.stations import Station
from sunhouse.settings.sources import Source

_ROW = re.compile(r"\s*\d{5}( +\d{8} +\d{4}){2} +\S+ +-?\d+\.\d+ +-?\d+\.\d+ ")
_NAMES = ("station", "date", "time", "local date", "local time", "version", "lon", "lat")
_LAYOUTS = {38: (13, 3600), 23: (10, 300)}
"""By the number of fields: where GHI is, and the step."""
_AIR = {
    38: (Gauge(9, "temperature", "C"), Gauge(26, "relative_humidity")),
    23: (
        Gauge(8, "temperature", "C"),
        Gauge(15, "relative_humidity"),
        Gauge(21, "wind_speed", "m/s", missing=(-99,)),
    ),
}


def _read(file: InputFile, source: Source) -> Iterator[Part]:
    sheet = read_headerless(file, source, _NAMES, delimiter=" ")
    width = commonest(sheet.cells.widths[sheet.rows]) if len(sheet) else 0
    if width not in _LAYOUTS:
        raise Refusal(f"its rows have {width} fields; hourly files have 38, five-minute ones 23.")
    ghi, step = _LAYOUTS[width]
    numbers = np.nan_to_num(sheet.quiet_numbers("station")).astype(np.int64)
    if (numbers != commonest(numbers)).mean() > 0.05:
        raise Refusal("it holds several stations. Split it into a file for each.")
    sheet.drop(numbers != commonest(numbers), "the row is of another station")
    timeline = read_timeline(sheet, {"date": "date", "hhmm": "time"}, Timing(0, "end", step))
    ahead = (sheet.quiet_numbers("local time") // 100 - sheet.quiet_numbers("time") // 100) % 24
    station = Station(
        f"uscrn_{commonest(numbers):05}",
        latitude=float(np.nanmedian(sheet.quiet_numbers("lat"))),
        longitude=float(np.nanmedian(sheet.quiet_numbers("lon"))),
        utc_offset_h=(commonest(np.nan_to_num(ahead).astype(np.int64)) + 12) % 24 - 12,
    )
    yield station
    origin = Origin(station.station_id, "uscrn", "ground", [-99999, -9999])
    air, *flagged = _AIR[width]
    gauges = [air, *(replace(g, only=sheet.quiet_numbers(g.position + 1) == 0) for g in flagged)]
    channels = [Channel(ghi, "ghi", "W/m2", ghi + 1, "uscrn")]
    yield from read_channels(sheet, timeline, origin, channels, gauges)


FORMATS = (Format("uscrn", lambda file: any(map(_ROW.match, file.head[:5])), _read),)
