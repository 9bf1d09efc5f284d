"""CSV in the layout of NREL's System Advisor Model: two rows of metadata, then a table.

The NSRDB's own downloads have it too, and are read by `psm`.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from sunhouse.errors import Refusal
from sunhouse.flows.readers import Format
from sunhouse.flows.readers.intake import InputFile
from sunhouse.flows.readers.text.cells import split_line
from sunhouse.flows.readers.text.channels import Origin, read_channels
from sunhouse.flows.readers.text.layouts import (
    Known,
    KnownAir,
    column_named,
    is_named,
    known_channels,
    known_gauges,
    lists_irradiance,
    place,
)
from sunhouse.flows.readers.text.numbers import number_in
from sunhouse.flows.readers.text.sheet import Sheet, find_header, read_headerless, sheet_under
from sunhouse.flows.readers.text.stamps import Role, Stamps, read_stamps
from sunhouse.flows.readers.text.timeline import Timing, timeline_of
from sunhouse.flows.readers.text.weather_years import (
    is_ours,
    kind_of,
    mixes_years,
    names_typical_year,
    with_global,
)
from sunhouse.flows.shapes import Part
from sunhouse.flows.shapes.stations import Station
from sunhouse.settings.sources import Label, Source

COLUMNS = (
    Known("ghi", "ghi|gh|global(horizontal(irradiance)?)?"),
    Known("dni", "dni|dn|beam|direct(beam)?normal(irradiance)?"),
    Known("dhi", "dhi|df|diffuse(horizontal(irradiance)?)?"),
    Known("ghi_clear", "clearskyghi"),
)
AIR = (
    KnownAir("temperature", "tdry|drybulb(temp(erature)?)?|(air|ambient)?temp(erature)?", "C"),
    KnownAir("dew_point", "tdew|dewpoint(temp(erature)?)?", "C"),
    KnownAir("relative_humidity", "rh|rhum|(relative)?humidity"),
    KnownAir("pressure", "pres|(air|surface)?pressure", "hPa"),
    KnownAir("wind_speed", "wspd|windspeed", "m/s"),
    KnownAir("wind_direction", "wdir|winddirection"),
    KnownAir("albedo", "alb|(surface)?albedo", missing=(0,)),
)
MISSING = (-9999, -999)
_CLOCK: dict[Role, str] = {
    "year": "year|yr",
    "month": "month|mo",
    "day": "day",
    "hour": "hour|hr",
    "minute": "minute|min",
}
_LATITUDE, _LONGITUDE, _ZONE = "lat(itude)?", "lon(g|gitude)?|lng", "tz|timezone"
_ELEVATION = "el|elev|(site)?elevation|altitude"


@dataclass(frozen=True)
class Metadata:
    fields: dict[str, str]
    line: int
    """That of the values."""

    def text(self, pattern: str) -> str:
        return next((value for name, value in self.fields.items() if is_named(name, pattern)), "")

    def number(self, pattern: str) -> float | None:
        return number_in(self.text(pattern))

    @property
    def source(self) -> str:
        return self.text("source|src|datasource")

    @property
    def zone_h(self) -> float | None:
        """That of the stamps, which is UTC if a download asked for it."""
        return self.number(_ZONE)

    @property
    def is_nsrdb(self) -> bool:
        if is_ours(self.source):
            return False
        return "nsrdb" in self.source.lower() or bool(self.text("fillflag0|cloudtype0"))

    @property
    def station(self) -> Station:
        local_h = self.number("localtimezone")
        north, east, height = map(self.number, (_LATITUDE, _LONGITUDE, _ELEVATION))
        zone_h = (self.zone_h or None) if local_h is None else local_h
        return place(north, east, height, zone_h, self.text("city"), self.line)


def _has(names: list[str], *patterns: str) -> bool:
    return all(column_named(names, pattern) for pattern in patterns)


def _table_header(file: InputFile) -> tuple[int, str] | None:
    return find_header(
        file, lambda names: _has(names, _CLOCK["year"], _CLOCK["month"], _CLOCK["hour"])
    )


def metadata_of(file: InputFile) -> Metadata | None:
    """None unless the file has this layout."""
    if not file.mentions("lat", "lon") or not (table := _table_header(file)):
        return None
    found = find_header(file, lambda names: _has(names, _LATITUDE, _LONGITUDE))
    if found is None:
        return None
    rows = [n for n in range(found[0], table[0]) if file.head[n].strip(',;\t" ')]
    if len(rows) < 2:
        return None
    names, values = (split_line(file.head[n], found[1]) for n in rows[:2])
    return Metadata(dict(zip(names, values, strict=False)), rows[1] + 1)


def _sheet(file: InputFile, source: Source, index: int, delimiter: str) -> Sheet:
    """The NSRDB's files of South Asia end with a column that has values but no name."""
    names, *rows = (split_line(line, delimiter) for line in file.head[index : index + 20])
    if names[-1] or not any(len(row) == len(names) and row[-1] for row in rows):
        return sheet_under(file, source, index, delimiter)
    sheet = read_headerless(file, source, names, index + 1, delimiter)
    return replace(sheet, header_line=index + 1)


def contents(file: InputFile, source: Source) -> tuple[Metadata, Sheet, Stamps]:
    metadata, header = metadata_of(file), _table_header(file)
    if metadata is None or header is None:
        raise Refusal(
            "it lacks the two rows with Latitude, Longitude and Time Zone, or the row with Year, "
            "Month, Day and Hour.",
            1,
        )
    sheet = _sheet(file, source, *header)
    named = {role: column_named(sheet.names, pattern) for role, pattern in _CLOCK.items()}
    named["day"] = named["day"] or "Day"
    return metadata, sheet, read_stamps(sheet, {r: name for r, name in named.items() if name})


def no_zone(metadata: Metadata) -> Refusal:
    cause = 'its Time Zone is not a number. Set time_zone, such as "-07:00", for this source.'
    return Refusal(cause, metadata.line)


def label_of(sheet: Sheet, stamps: Stamps) -> Label:
    """With a Minute, a stamp is the moment for the sun's position; without, its hour begins."""
    if column_named(sheet.names, _CLOCK["minute"]):
        return "centre"
    if len(np.unique(stamps.seconds)) < len(sheet) * 0.6:
        raise Refusal("several rows share each hour. Add a Minute column.", sheet.header_line)
    hours = sheet.quiet_numbers(column_named(sheet.names, _CLOCK["hour"]) or "Hour")
    return "end" if hours.min() >= 1 and hours.max() == 24 else "start"


def _read(file: InputFile, source: Source) -> Iterator[Part]:
    metadata, sheet, stamps = contents(file, source)
    station, zone_h = metadata.station, metadata.zone_h
    if zone_h is None and not source.time_zone:
        raise no_zone(metadata)
    timing = Timing(round((zone_h or 0) * 3600), label_of(sheet, stamps))
    timeline = timeline_of(sheet, stamps, timing)
    is_typical = mixes_years(timeline) or names_typical_year(metadata.source)
    origin = Origin(station.station_id, "sam", kind_of(metadata.source), MISSING, is_typical)
    yield replace(station, utc_offset_h=zone_h) if station.utc_offset_h is None else station
    parts = read_channels(
        sheet, timeline, origin, known_channels(sheet, COLUMNS), known_gauges(sheet, AIR)
    )
    yield from parts if lists_irradiance(source) else with_global(parts, station)


def _detect(file: InputFile) -> bool:
    metadata = metadata_of(file)
    return metadata is not None and not metadata.is_nsrdb


FORMATS = (Format("sam", _detect, _read),)
