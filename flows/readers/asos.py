"""ASOS five-minute files (NCEI's DSI-6401): a local stamp, then a METAR."""

import re
from collections.abc import Iterator

import numpy as np
import pyarrow.compute as pc

from sunhouse.flows.readers import Format
from sunhouse.flows.readers.airport import station_ids
from sunhouse.flows.readers.airport.digits import matrix_of, number, text_of
from sunhouse.flows.readers.airport.metar_groups import with_bodies
from sunhouse.flows.readers.airport.times import clock_seconds, packed_seconds, placed
from sunhouse.flows.readers.intake import InputFile
from sunhouse.flows.readers.text import commonest
from sunhouse.flows.shapes import Part
from sunhouse.flows.shapes.reports import Reports
from sunhouse.flows.shapes.stations import Station
from sunhouse.settings.quantities import DAY_S
from sunhouse.settings.sources import Source

_LINE = re.compile(r'"?\d{5}[A-Z0-9]{4} [A-Z0-9 ]{3}\d{15}.* 5-MIN ')
_BODY_COLUMN = 66


def _read(file: InputFile, source: Source) -> Iterator[Part]:
    lines = pc.ascii_ltrim(file.lines, '" ')
    rows = np.flatnonzero(pc.binary_length(lines).to_numpy())
    lines = lines.take(rows)
    heads = matrix_of(lines, _BODY_COLUMN)
    seconds = packed_seconds(heads, 14)
    calls = text_of(heads, 6, 9)
    is_whole = pc.equal(text_of(heads, 48, 52), "5-MIN").to_numpy(False)
    is_whole &= pc.equal(text_of(heads, 54, 57), calls).to_numpy(False)
    times, is_site_time = placed(seconds, source, "site")
    reports = Reports(
        stations=station_ids("asos", calls),
        times=times,
        lines=rows + 1,
        is_site_time=is_site_time,
        faults=(("not a five-minute report", ~is_whole),),
        texts=lines,
    )
    bodies = pc.utf8_slice_codeunits(lines, _BODY_COLUMN)
    yield with_bodies(reports, bodies)

    # Each line has the time twice, local and UTC, which gives the station's zone.
    ahead = (seconds - clock_seconds(number(heads, 61, 62), number(heads, 63, 64))) % DAY_S
    for call in calls.filter(is_whole).unique().to_pylist():
        own = ahead[is_whole & pc.equal(calls, call).to_numpy(False) & ~np.isnan(ahead)]
        if len(own):
            hours = commonest(np.round(own / 900).astype(np.int64)) / 4
            yield Station(f"asos_{call.lower()}", utc_offset_h=(hours + 12) % 24 - 12)


FORMATS = (Format("asos", lambda file: any(map(_LINE.match, file.head[:10])), _read),)
