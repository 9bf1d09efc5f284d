"""NSRDB PSM3 and PSM4, and other CSV in SAM's layout: two rows of metadata, then a table."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from sunhouse.errors import Refusal
from sunhouse.flows.readers import Format
from sunhouse.flows.readers.intake import InputFile
from sunhouse.flows.readers.text import key_of
from sunhouse.flows.readers.text.cells import split_line
from sunhouse.flows.readers.text.channels import Channel, Origin, read_channels
from sunhouse.flows.readers.text.numbers import number_in
from sunhouse.flows.readers.text.sheet import find_header, positions_of, read_sheet
from sunhouse.flows.readers.text.stamps import TimeColumns, read_stamps
from sunhouse.flows.readers.text.timeline import Timeline, Timing, timeline_of
from sunhouse.flows.shapes import Part
from sunhouse.flows.shapes.stations import Station, station_at
from sunhouse.settings.sources import Source, Variable

_CLOCK: TimeColumns = {
    "year": "Year",
    "month": "Month",
    "day": "Day",
    "hour": "Hour",
    "minute": "Minute",
}
_COLUMNS: dict[str, Variable] = {
    "GHI": "ghi",
    "DNI": "dni",
    "DHI": "dhi",
    "Clearsky GHI": "ghi_clear",
}
_PLACE = ("Latitude", "Longitude", "Time Zone")


def _metadata(file: InputFile) -> dict[str, str]:
    found = find_header(file, lambda names: all(positions_of(name, names) for name in _PLACE))
    if found is None:
        raise Refusal("the two rows with Latitude, Longitude and Time Zone are missing.", 1)
    index, delimiter = found
    names, *values = (
        split_line(line, delimiter) for line in file.head[index:] if line.strip(",; ")
    )
    return dict(zip(map(key_of, names), values[0] if values else (), strict=False))


def _is_typical_year(timeline: Timeline) -> bool:
    """Each calendar month once, from years that do not follow one another."""
    months, counts = np.unique(timeline.starts.astype("datetime64[M]"), return_counts=True)
    full = months[counts > counts.max() / 2].astype(np.int64)
    return len(full) == len(set(full % 12)) == 12 and int(np.ptp(full)) > 11


def _read(file: InputFile, source: Source) -> Iterator[Part]:
    metadata = _metadata(file)
    north, east, zone, height, local_zone = (
        number_in(metadata.get(key_of(name), ""))
        for name in (*_PLACE, "Elevation", "Local Time Zone")
    )
    if north is None or east is None or zone is None:
        raise Refusal("its Latitude, Longitude or Time Zone is not a number.", 2)
    number = metadata.get("locationid", "")
    station_id = f"nsrdb_{number}" if number.isdigit() else station_at(north, east)
    # Time Zone is that of the stamps, which is UTC if the download asked for it.
    site_zone = local_zone if local_zone is not None else zone or None
    sheet = read_sheet(file, source, *map(str, _CLOCK.values()))
    stamps = read_stamps(sheet, _CLOCK)
    timing = Timing(round(zone * 3600), "centre")
    timeline = timeline_of(replace(sheet, rejects=[]), stamps, timing)
    # An hourly file is the finer record sampled, not averaged.
    is_hourly = timeline.lengths_s[0] == 3600
    timeline = timeline_of(
        sheet, stamps, replace(timing, label="instant" if is_hourly else "centre")
    )
    channels = [Channel(n, v, "W/m2") for n, v in _COLUMNS.items() if sheet.find(n) is not None]
    yield Station(station_id, None, north, east, height, site_zone)
    origin = Origin(station_id, "nsrdb", "satellite", [-9999], _is_typical_year(timeline))
    yield from read_channels(sheet, timeline, origin, channels)


def _detect(file: InputFile) -> bool:
    return file.mentions("Source", "Location ID", *_PLACE, "Year", "Minute")


FORMATS = (Format("nsrdb_psm", _detect, _read),)
