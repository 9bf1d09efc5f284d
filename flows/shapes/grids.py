"""Grid values: images of one product on a mesh of latitudes and longitudes."""

import zlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Literal, get_args

import numpy as np
import numpy.typing as npt
import pyarrow as pa

from sunhouse.errors import Refusal
from sunhouse.flows.shapes import Placement, Rows
from sunhouse.flows.shapes.rejects import Rejects
from sunhouse.settings.sources import GridVariable, Kind

Indices = npt.NDArray[np.int64]
Numbers = npt.NDArray[np.floating[Any]]

# These are the columns of `raw.grid_values`, so one more would need a new format version.
_FLUXES = ("ghi", "dni", "dhi", "lwd", "ghi_clear", "lwd_clear")
VARIABLES: tuple[str, ...] = _FLUXES + get_args(GridVariable)

# Coordinates are whole ten-thousandths of a degree (`_e4`), so that a cell is the same cell in
# every file, whatever the file's extent, precision or longitude convention.
TABLES = {
    # A segment is a run of images in one UTC month that share a mesh, a step and a phase.
    "grid_segments": pa.schema(
        {
            "segment_id": pa.int64(),
            "product": pa.string(),
            "kind": pa.string(),
            "variables": pa.list_(pa.string()),
            "resolution": pa.string(),
            "step_s": pa.int32(),
            "phase_s": pa.int32(),
            "is_snapshot": pa.bool_(),
            "lats_e4": pa.list_(pa.int32()),
            "lons_e4": pa.list_(pa.int32()),
            "spacing_e4": pa.int32(),
            "first_stamp": pa.timestamp("us"),
            "last_stamp": pa.timestamp("us"),
            "n_values": pa.int64(),
            "checksum": pa.int64(),
        }
    ),
    "grid_values": pa.schema(
        {
            "segment_id": pa.int64(),
            "stamp": pa.timestamp("us"),
            "lat_e4": pa.int32(),
            "lon_e4": pa.int32(),
        }
        | dict.fromkeys(VARIABLES, pa.float32())
    ),
}

_E4 = 10_000


@dataclass(frozen=True, kw_only=True)
class GridValues:
    """Images from one file. Axes may come in any order; NaN is a missing value.

    A file may yield many of these, and the files of a product may differ in extent, down to one
    cell each.
    """

    product: str
    kind: Kind
    latitudes: Numbers
    longitudes: Numbers
    """Degrees east, either -180 to 180 or 0 to 360."""
    starts: npt.NDArray[np.datetime64]
    """The start of each interval, or the instant of a snapshot; a day or month's first date."""
    values: Mapping[str, Numbers]
    """By variable, an array of (start, latitude, longitude). Fluxes are in W/m2."""
    step: int | Literal["day", "month"]
    """Seconds from one image to the next, if that is under a day."""
    is_snapshot: bool = False
    is_cell_time: bool = False
    """Sub-daily `starts` are round(longitude / 15) hours ahead of UTC; else they are in UTC."""
    spacing_deg: float | None = None
    """The distance between neighbouring cells, for a file whose own axes cannot show it."""
    first_image: int = 1
    """The number in the file of the first image here, for reporting."""

    def rows(self, placement: Placement) -> Rows:
        if placement.source.site:
            raise Refusal("it is a grid, which belongs to no site. Remove site from its source.")
        lats, lons = self._axes()
        seconds = self.starts.astype("datetime64[s]").astype(np.int64)
        images = np.unique(seconds, return_index=True)[1]
        repeats = np.setdiff1d(np.arange(len(seconds)), images)
        yield from Rejects(
            f"{self.product} image has the time of an earlier image, which was kept",
            repeats + self.first_image,
            [str(start) for start in self.starts[repeats].astype("datetime64[s]")],
        ).rows(placement)

        # A global grid may repeat its first meridian at the end.
        rows, columns = (np.unique(axis, return_index=True)[1] for axis in (lats, lons))
        is_shifted = self.is_cell_time and not isinstance(self.step, str)
        zones = np.floor(lons[columns] / _E4 / 15 + 0.5).astype(int) * is_shifted
        for zone in np.unique(zones):
            utc, in_zone = seconds - zone * 3600, columns[zones == zone]
            for run in self._runs(utc, images):
                mesh = np.ix_(run, rows, in_zone)
                values = {name: v[mesh].astype(np.float32) for name, v in self.values.items()}
                yield from self._segment(placement, utc[run], lats[rows], lons[in_zone], values)

    def _axes(self) -> tuple[Indices, Indices]:
        lats, lons = (np.asarray(axis, float) for axis in (self.latitudes, self.longitudes))
        if not ((np.abs(lats) <= 90).all() and ((lons >= -360) & (lons <= 360)).all()):
            raise Refusal(
                f"its coordinates are not degrees: latitudes run {lats.min():g} to {lats.max():g} "
                f"and longitudes {lons.min():g} to {lons.max():g}."
            )
        lats_e4, lons_e4 = (np.rint(axis * _E4).astype(np.int64) for axis in (lats, lons))
        return lats_e4, (lons_e4 + 180 * _E4) % (360 * _E4) - 180 * _E4

    def _runs(self, seconds: Indices, images: Indices) -> Iterator[Indices]:
        """Split by UTC month, so that a longer file leaves the months that it had as they were."""
        months = seconds[images].astype("datetime64[s]").astype("datetime64[M]").astype(np.int64)
        phases = self._phases(seconds[images])
        for month, phase in sorted(set(zip(months.tolist(), phases.tolist(), strict=True))):
            yield images[(months == month) & (phases == phase)]

    def _phases(self, seconds: Indices) -> Indices:
        return np.zeros_like(seconds) if isinstance(self.step, str) else seconds % self.step

    def _segment(
        self,
        placement: Placement,
        seconds: Indices,
        lats: Indices,
        lons: Indices,
        values: Mapping[str, Numbers],
    ) -> Rows:
        is_known = {name: np.isfinite(array).ravel() for name, array in values.items()}
        kept = np.flatnonzero(np.logical_or.reduce(list(is_known.values())))
        if not len(kept):
            return
        image, cell = np.divmod(kept, len(lats) * len(lons))
        stamps = seconds.astype("datetime64[s]")
        checksum = 0
        for array in (seconds, lats, lons, *values.values()):
            checksum = zlib.crc32(array.tobytes(), checksum)
        segment_id = next(placement.segment_ids)
        is_period = isinstance(self.step, str)
        header = {
            "segment_id": segment_id,
            "product": self.product,
            "kind": self.kind,
            "variables": [name for name, known in is_known.items() if known.any()],
            "resolution": self.step if is_period else "sample",
            "step_s": None if is_period else self.step,
            "phase_s": int(self._phases(seconds)[0]),
            "is_snapshot": self.is_snapshot and not is_period,
            "lats_e4": lats.tolist(),
            "lons_e4": lons.tolist(),
            "spacing_e4": self.spacing_deg and round(self.spacing_deg * _E4),
            "first_stamp": stamps[0].item(),
            "last_stamp": stamps[-1].item(),
            "n_values": len(kept),
            "checksum": checksum,
        }
        yield "grid_segments", pa.Table.from_pylist([header])
        places = {
            "segment_id": pa.repeat(segment_id, len(kept)),
            "stamp": stamps.astype("datetime64[us]")[image],
            "lat_e4": np.repeat(lats, len(lons)).astype(np.int32)[cell],
            "lon_e4": np.tile(lons, len(lats)).astype(np.int32)[cell],
        }
        fluxes = {n: pa.array(v.ravel()[kept], mask=~is_known[n][kept]) for n, v in values.items()}
        yield "grid_values", pa.table(places | fluxes)
