"""The times of reports, which come at no fixed step."""

import numpy as np
import numpy.typing as npt

from sunhouse.flows.readers.airport import as_times
from sunhouse.flows.readers.airport.digits import Bytes, number
from sunhouse.flows.readers.text import Floats
from sunhouse.flows.readers.text.calendar import days_of
from sunhouse.flows.readers.text.sheet import Sheet
from sunhouse.flows.readers.text.stamps import TimeColumns, read_stamps
from sunhouse.flows.readers.text.timeline import utc_offsets
from sunhouse.settings.quantities import DAY_S, Zone, parse_zone
from sunhouse.settings.sources import Source

Times = npt.NDArray[np.datetime64]


def placed(
    seconds: Floats, source: Source, zone: Zone | None, written: Floats | None = None
) -> tuple[Times, bool]:
    """The times, and whether they are the site's standard time rather than UTC."""
    zone = parse_zone(source.time_zone) if source.time_zone else zone
    offsets = utc_offsets(np.nan_to_num(seconds).astype(np.int64), written, zone)
    return as_times(seconds - offsets), zone == "site" and written is None


def sheet_times(sheet: Sheet, columns: TimeColumns, zone: Zone | None) -> tuple[Times, bool]:
    """Drops the rows that have no time, so call it before reading values."""
    stamps = read_stamps(sheet, columns, "ymd")
    return placed(stamps.seconds, sheet.source, zone, stamps.offsets_s)


def clock_seconds(hour: Floats, minute: Floats) -> Floats:
    seconds = hour * 3600 + minute * 60
    return np.where(
        (hour >= 0) & (minute >= 0) & (minute < 60) & (seconds <= DAY_S), seconds, np.nan
    )


def packed_seconds(matrix: Bytes, first: int) -> Floats:
    """Seconds since 1970 from `yyyymmddhhmm`, starting in column `first`."""
    year = number(matrix, first, first + 3)
    month, day, hour, minute = (number(matrix, first + n, first + n + 1) for n in (4, 6, 8, 10))
    return days_of(year, month, day) * DAY_S + clock_seconds(hour, minute)
