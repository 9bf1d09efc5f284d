"""Airport reports, in one shape whatever the format.

`sky` lists the layers from the lowest, as in `FEW008 BKN250T`. A layer is an amount (FEW, SCT, BKN,
OVC, or OBS for a hidden sky) and a base in hundreds of feet, either of which may be `///`, and then
perhaps a mark: T (thin), P (a partial obscuration) or Z (zero tenths). Without layers it is CLR, or
NSC where the report only rules out low cloud. `ceiling` is in hundreds of feet, or UNL (unlimited)
or CIR (cirroform).
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import numpy.typing as npt
import pyarrow as pa
import pyarrow.compute as pc

from sunhouse.flows.shapes import Placement, Rows
from sunhouse.flows.shapes.rejects import Rejects
from sunhouse.flows.shapes.strays import strays

Floats = npt.NDArray[np.float64]
Indices = npt.NDArray[np.int64]

# A value outside its range is a fault or an undeclared missing-value code, and is left out.
_RANGES = {
    "total_cover": (0, 1),
    "opaque_cover": (0, 1),
    "temperature_c": (-90, 60),
    "dew_point_c": (-90, 37),
    "pressure_hpa": (450, 1100),
    "altimeter_hpa": (860, 1090),
    "sea_level_hpa": (860, 1090),
    "visibility_km": (0, 200),
    "wind_speed_m_s": (0, 75),
    "wind_direction_deg": (0, 360),
}
_TEXTS = ("sky", "ceiling", "weather")
_DEEPEST_SNOW_MM = 12000
_STAMPED = {"site_id": pa.string(), "stamp": pa.timestamp("us"), "is_site_time": pa.bool_()}

TABLES = {
    "reports": pa.schema(
        _STAMPED | dict.fromkeys(_TEXTS, pa.string()) | dict.fromkeys(_RANGES, pa.float32())
    ),
    "report_snow": pa.schema(_STAMPED | {"depth_mm": pa.float64()}),
    # What each file holds of each month, so that nothing scans the reports to learn it.
    "report_months": pa.schema(
        {
            "site_id": pa.string(),
            "first_stamp": pa.timestamp("us"),
            "last_stamp": pa.timestamp("us"),
            "is_site_time": pa.bool_(),
            "is_typical_year": pa.bool_(),
            "n_reports": pa.int64(),
            "n_with_cloud": pa.int64(),
        }
    ),
}


@dataclass(frozen=True, kw_only=True)
class Reports:
    """Reports in any order. NaN or null is a missing value."""

    stations: str | pa.Array | None
    """The station of all the reports, or of each."""
    times: npt.NDArray[np.datetime64]
    lines: Indices
    is_site_time: bool = False
    is_typical_year: bool = False
    sky: pa.Array | None = None
    ceiling: pa.Array | None = None
    weather: pa.Array | None = None
    """Present weather in METAR's words, such as `-SN BR`."""
    total_cover: Floats | None = None
    """The share of the sky, 0 to 1."""
    opaque_cover: Floats | None = None
    temperature_c: Floats | None = None
    dew_point_c: Floats | None = None
    pressure_hpa: Floats | None = None
    """At the station."""
    altimeter_hpa: Floats | None = None
    sea_level_hpa: Floats | None = None
    visibility_km: Floats | None = None
    wind_speed_m_s: Floats | None = None
    wind_direction_deg: Floats | None = None
    snow_depth_mm: Floats | None = None
    faults: tuple[tuple[str, npt.NDArray[np.bool_]], ...] = ()
    """Causes for rejection, each with the rows that it strikes."""
    texts: pa.Array | None = None
    """What the file says for each row, to quote when it is rejected."""

    def rows(self, placement: Placement) -> Rows:
        stamps = self.times.astype("datetime64[us]")
        is_sound = np.ones(len(stamps), bool)
        for cause, is_struck in (("the report has no valid time", np.isnat(stamps)), *self.faults):
            yield from self._rejects(np.flatnonzero(is_struck & is_sound), cause, placement)
            is_sound &= ~is_struck

        table = self._table(stamps)
        detail = self._detail()
        for station_id, members in self._by_station(np.flatnonzero(is_sound)):
            site_id = placement.site_of(station_id)
            is_stray = np.zeros(len(members), bool)
            for cause, is_struck in strays(stamps[members], 3600, self.is_typical_year):
                yield from self._rejects(members[is_struck], f"the report {cause}", placement)
                is_stray |= is_struck
            members = members[~is_stray]
            yield from self._snow(site_id, stamps, members)
            if (np.diff(stamps[members].view(np.int64)) <= 0).any():
                # Of two reports at one time the fuller is kept, or else the later: a correction.
                members = members[np.lexsort((detail[members], stamps[members]))]
                is_last = np.append(np.diff(stamps[members].view(np.int64)) > 0, True)
                cause = "another report has the same time, and was kept"
                yield from self._rejects(members[~is_last], cause, placement)
                members = members[is_last]
            is_whole = len(members) == len(table) and (np.diff(members) > 0).all()
            yield "reports", self._placed(table if is_whole else table.take(members), site_id)
            months = self._months(stamps[members], detail[members] > 0)
            yield "report_months", self._placed(months, site_id)

    def _rejects(self, which: Indices, cause: str, placement: Placement) -> Rows:
        if len(which):
            quoted = pa.array(self.times.astype(str)) if self.texts is None else self.texts
            texts = [
                (text.decode(errors="replace") if isinstance(text, bytes) else text or "")[:200]
                for text in quoted.take(which).to_pylist()
            ]
            yield from Rejects(cause, self.lines[which], texts).rows(placement)

    def _table(self, stamps: npt.NDArray[np.datetime64]) -> pa.Table:
        columns = {"stamp": pa.array(stamps)}
        for name in _TEXTS:
            if (texts := getattr(self, name)) is not None:
                columns[name] = texts
        for name, (low, high) in _RANGES.items():
            if (values := getattr(self, name)) is not None:
                is_plausible = (values >= low) & (values <= high)
                if is_plausible.any():
                    columns[name] = pa.array(values.astype(np.float32), mask=~is_plausible)
        return pa.table(columns)

    def _detail(self) -> Indices:
        """How much each report says of cloud: 0 nothing, 1 the total cover, 2 or more layers."""
        detail = np.zeros(len(self.times), np.int64)
        if self.total_cover is not None:
            detail += self.total_cover <= 1
        if self.sky is not None:
            detail += 2 * np.asarray(self.sky.is_valid())
        return detail

    def _by_station(self, rows: Indices) -> Iterator[tuple[str | None, Indices]]:
        if not len(rows):
            return
        if self.stations is None or isinstance(self.stations, str):
            yield self.stations, rows
            return
        coded = pc.dictionary_encode(self.stations.take(rows), null_encoding="encode")
        codes = coded.indices.to_numpy()
        groups = np.split(rows[np.argsort(codes, kind="stable")], np.cumsum(np.bincount(codes)))
        yield from zip(coded.dictionary.to_pylist(), groups[:-1], strict=True)

    def _snow(self, site_id: str, stamps: npt.NDArray[np.datetime64], members: Indices) -> Rows:
        if self.snow_depth_mm is not None:
            depths = self.snow_depth_mm[members]
            if (is_known := (depths >= 0) & (depths <= _DEEPEST_SNOW_MM)).any():
                table = pa.table({"stamp": stamps[members][is_known], "depth_mm": depths[is_known]})
                yield "report_snow", self._placed(table, site_id)

    def _months(
        self, stamps: npt.NDArray[np.datetime64], has_cloud: npt.NDArray[np.bool_]
    ) -> pa.Table:
        first, last = stamps[[0, -1]].astype("datetime64[M]")
        starts = np.unique(np.searchsorted(stamps, np.arange(first, last + 1).astype(stamps.dtype)))
        ends = np.append(starts[1:], len(stamps))
        return pa.table(
            {
                "first_stamp": stamps[starts],
                "last_stamp": stamps[ends - 1],
                "is_typical_year": np.full(len(starts), self.is_typical_year),
                "n_reports": ends - starts,
                "n_with_cloud": np.add.reduceat(has_cloud.astype(np.int64), starts),
            }
        )

    def _placed(self, table: pa.Table, site_id: str) -> pa.Table:
        table = table.append_column("site_id", pa.repeat(site_id, len(table)))
        return table.append_column("is_site_time", pa.repeat(self.is_site_time, len(table)))
