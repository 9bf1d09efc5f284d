"""Weather within the day: temperature, humidity, pressure, wind, and the ground's albedo."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import numpy.typing as npt
import pyarrow as pa

from sunhouse.flows.shapes import Placement, Rows
from sunhouse.flows.shapes.rejects import Rejects
from sunhouse.flows.shapes.strays import strays
from sunhouse.settings.sources import AirVariable


class Quantity(NamedTuple):
    """A variable's column, and the range beyond which a value is a fault or a code for none."""

    column: str
    lowest: float
    highest: float


QUANTITIES: dict[AirVariable, Quantity] = {
    "temperature": Quantity("temperature_c", -90, 60),
    "dew_point": Quantity("dew_point_c", -90, 37),
    # A wet sensor reads a little over 100.
    "relative_humidity": Quantity("relative_humidity_pct", 0, 110),
    "pressure": Quantity("pressure_kpa", 45, 110),
    "wind_speed": Quantity("wind_speed_m_s", 0, 75),
    "wind_direction": Quantity("wind_direction_deg", 0, 360),
    "albedo": Quantity("albedo", 0, 1),
}

TABLES = {
    # A segment is what one file holds of one product's weather at one site.
    "air_segments": pa.schema(
        {
            "segment_id": pa.int64(),
            "site_id": pa.string(),
            "product": pa.string(),
            "variables": pa.list_(pa.string()),
            "is_snapshot": pa.bool_(),
            "is_site_time": pa.bool_(),
            "is_typical_year": pa.bool_(),
            "first_stamp": pa.timestamp("us"),
            "last_stamp": pa.timestamp("us"),
            "n_samples": pa.int64(),
        }
    ),
    "air_samples": pa.schema(
        {"segment_id": pa.int64(), "stamp": pa.timestamp("us"), "step_s": pa.int32()}
        | {quantity.column: pa.float32() for quantity in QUANTITIES.values()}
    ),
}


@dataclass(frozen=True, kw_only=True)
class Air:
    """One product's weather from one file. Rows may come in any order; NaN is a missing value."""

    station_id: str | None
    product: str
    starts: npt.NDArray[np.datetime64]
    """The start of each interval, or the instant of a snapshot."""
    steps_s: npt.NDArray[np.int64]
    values: Mapping[AirVariable, npt.NDArray[np.float64]]
    """In the units and ranges of `QUANTITIES`."""
    lines: npt.NDArray[np.int64]
    is_snapshot: bool = False
    is_site_time: bool = False
    is_typical_year: bool = False

    def rows(self, placement: Placement) -> Rows:
        stamps = self.starts.astype("datetime64[s]")
        is_kept = np.asarray(~np.isnan(list(self.values.values())).all(axis=0))
        for cause, is_struck in strays(stamps, 3600, self.is_typical_year):
            yield from self._rejects(np.flatnonzero(is_struck & is_kept), cause).rows(placement)
            is_kept &= ~is_struck
        known = np.flatnonzero(is_kept)
        kept = known[np.unique(stamps[known], return_index=True)[1]]
        is_kept[kept] = False
        cause = "has an earlier row with the same time, which was kept"
        yield from self._rejects(np.flatnonzero(is_kept), cause).rows(placement)
        if not len(kept):
            return
        segment_id = next(placement.segment_ids)
        given = {v: rows[kept] for v, rows in self.values.items() if not np.isnan(rows[kept]).all()}
        header = {
            "segment_id": segment_id,
            "site_id": placement.site_of(self.station_id),
            "product": self.product,
            "variables": list(given),
            "is_snapshot": self.is_snapshot,
            "is_site_time": self.is_site_time,
            "is_typical_year": self.is_typical_year,
            "first_stamp": stamps[kept[0]].item(),
            "last_stamp": stamps[kept[-1]].item(),
            "n_samples": len(kept),
        }
        yield "air_segments", pa.Table.from_pylist([header])
        times = {
            "segment_id": pa.repeat(segment_id, len(kept)),
            "stamp": stamps[kept],
            "step_s": self.steps_s[kept],
        }
        columns = {
            QUANTITIES[variable].column: pa.array(rows.astype(np.float32), mask=np.isnan(rows))
            for variable, rows in given.items()
        }
        yield "air_samples", pa.table(times | columns)

    def _rejects(self, which: npt.NDArray[np.int64], cause: str) -> Rejects:
        times = self.starts[which].astype("datetime64[s]").astype(str).tolist()
        return Rejects(f"{self.product} weather {cause}", self.lines[which], times)
