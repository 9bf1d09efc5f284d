"""What files say about where their stations are."""

from collections.abc import Sequence
from dataclasses import dataclass

import pyarrow as pa

from sunhouse.flows.shapes import Placement, Rows

TABLES = {
    "stations": pa.schema(
        {
            "station_id": pa.string(),
            "name": pa.string(),
            "latitude": pa.float64(),
            "longitude": pa.float64(),
            "elevation_m": pa.float64(),
            "utc_offset_h": pa.float64(),
            "surface": pa.string(),
            "is_listing": pa.bool_(),
            "aliases": pa.list_(pa.string()),
        }
    ),
    # Which sites have data in a file; written by the loader.
    "file_sites": pa.schema({"site_id": pa.string(), "station_id": pa.string()}),
}


def station_at(latitude: float, longitude: float) -> str:
    """The id of a place that has no network or number, such as `40.05n_88.37w`."""
    east = (longitude + 180) % 360 - 180
    north_south, east_west = "ns"[int(latitude < 0)], "ew"[int(east < 0)]
    return f"{round(abs(latitude), 4):g}{north_south}_{round(abs(east), 4):.7g}{east_west}"


@dataclass(frozen=True)
class Station:
    """A data file's own account of its station. It outranks a station list."""

    station_id: str
    name: str | None = None
    latitude: float | None = None
    longitude: float | None = None
    elevation_m: float | None = None
    utc_offset_h: float | None = None
    surface: str | None = None

    def rows(self, placement: Placement) -> Rows:
        yield "stations", pa.Table.from_pylist([vars(self) | {"is_listing": False}])


@dataclass(frozen=True)
class StationList:
    """A network's catalogue, as columns named like `Station`'s. It creates no site.

    A column `aliases` may list the ids that each station has in other networks' files.
    """

    columns: dict[str, Sequence[object] | pa.Array]

    def rows(self, placement: Placement) -> Rows:
        table = pa.table(self.columns)
        yield "stations", table.append_column("is_listing", pa.repeat(True, len(table)))
