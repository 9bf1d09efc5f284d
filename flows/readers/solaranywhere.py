"""SolarAnywhere, in its own layout and in TMY3's. Both start with a TMY3 station line."""

import re
from collections.abc import Iterator

from sunhouse.errors import Refusal
from sunhouse.flows.readers import Format, tmy
from sunhouse.flows.readers.intake import InputFile
from sunhouse.flows.readers.text.channels import Origin, read_channels
from sunhouse.flows.readers.text.layouts import (
    Known,
    KnownAir,
    column_named,
    known_channels,
    known_gauges,
)
from sunhouse.flows.readers.text.sheet import find_header, sheet_under
from sunhouse.flows.readers.text.stamps import TimeColumns
from sunhouse.flows.readers.text.timeline import Timing, read_timeline
from sunhouse.flows.readers.text.weather_years import mixes_years
from sunhouse.flows.shapes import Part
from sunhouse.settings.sources import Label, Source

_COLUMNS = (
    Known("ghi", "ghi|globalhorizontalirradiance.*"),
    Known("dni", "dni|directnormalirradiance.*"),
    Known("dhi", "dhi|diffusehorizontalirradiance.*"),
    Known("ghi_clear", "clearskyghi"),
)
_AIR = (
    KnownAir("temperature", "ambienttemperature(degreesc)?", "C"),
    KnownAir("dew_point", "(ambient)?dewpoint(temperature)?(degreesc)?", "C"),
    KnownAir("relative_humidity", "relativehumidity(percent)?"),
    KnownAir("wind_speed", "windspeed(10m?)?(meterspersecond)?", "m/s"),
    KnownAir("wind_direction", "winddirection(10m?)?(degrees)?"),
    KnownAir("albedo", "albedo(unitless)?", missing=(0,)),
)
_LABELS: dict[Label, str] = {"end": "end|top", "centre": "cent|mid", "start": "beg|start"}
_OWN_CLOCK = "observationtimelst"


def _read(file: InputFile, source: Source) -> Iterator[Part]:
    found = find_header(file, lambda names: bool(column_named(names, f"{_OWN_CLOCK}|datemmdd.*")))
    if not found:
        raise Refusal("it has no line of names with ObservationTime(LST) or Date (MM/DD/YYYY).", 1)
    sheet = sheet_under(file, source, *found)
    station = tmy.station_above(file, sheet)
    header = "\n".join(file.head[: found[0]]).lower()
    stated = (label for label, words in _LABELS.items() if re.search(f"method: *({words})", header))
    own = column_named(sheet.names, _OWN_CLOCK)
    columns: TimeColumns = {"date": own} if own else {"date": "Date", "clock": "Time"}
    minutes = re.search(r"time resolution: *([1-9]\d*) min", header)
    timing = Timing(
        round((station.utc_offset_h or 0) * 3600),
        next(stated, None if own else "end"),
        int(minutes[1]) * 60 if minutes else None,
        "mdy",
    )
    timeline = read_timeline(sheet, columns, timing)
    is_typical = bool(re.search(r"type: *(typical|average|prob|poe|p\d\d)", header))
    is_typical |= mixes_years(timeline)
    yield station
    origin = Origin(station.station_id, "solaranywhere", "satellite", [-999, -9900], is_typical)
    gauges = known_gauges(sheet, (*_AIR, *tmy.AIR))
    yield from read_channels(sheet, timeline, origin, known_channels(sheet, _COLUMNS), gauges)


def _detect(file: InputFile) -> bool:
    return file.mentions("ObservationTime(LST)") or (
        file.mentions("Date (MM/DD/YYYY)") and tmy.is_solaranywhere(file)
    )


FORMATS = (Format("solaranywhere", _detect, _read),)
