"""Finds the sites whose files can be read, but which nothing gives coordinates for."""

from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

import duckdb
import pyarrow.parquet as pq

from sunhouse.errors import SunhouseError
from sunhouse.settings import Settings
from sunhouse.warehouse import open_published
from sunhouse.workspace import Workspace

_KNOWN = """
    select site_id from sites where latitude is not null
    union select unnest([station_id] || coalesce(aliases, [])) from raw.stations
    where is_listing and latitude is not null"""


@dataclass
class Places:
    """It follows the model `sites`, which settles the same question in a refresh."""

    files: dict[tuple[str, str], list[str]] = field(default_factory=lambda: defaultdict(list))
    """By site and station."""
    placed: set[str] = field(default_factory=set)
    """Sites and stations."""

    def learn(self, name: str, spool: Path) -> None:
        """From the rows that a trial reading of the file has left."""

        def rows(table: str) -> list[dict[str, object]]:
            return [
                row for part in spool.glob(f"{table}.*") for row in pq.read_table(part).to_pylist()
            ]

        own = set()
        for station in rows("stations"):
            if station.get("latitude") is not None:
                own.add(station.get("station_id"))
                if station.get("is_listing"):
                    aliases = station.get("aliases")
                    self.placed |= {str(station["station_id"])}
                    self.placed.update(aliases if isinstance(aliases, list) else ())
        for row in rows("file_sites"):
            self.files[str(row["site_id"]), str(row.get("station_id"))].append(name)
            if row.get("station_id") in own:
                self.placed.add(str(row["site_id"]))

    def lacking(self, workspace: Workspace, settings: Settings) -> dict[str, list[str]]:
        """The files of each site that has no coordinates."""
        placed = self.placed | {s for s, own in settings.sites.items() if own.latitude is not None}
        with suppress(SunhouseError, duckdb.Error), open_published(workspace.warehouse) as stored:
            placed |= {name for (name,) in stored.execute(_KNOWN).fetchall()}
        placed |= {site for site, station in self.files if station in placed}
        found: dict[str, list[str]] = defaultdict(list)
        for (site, _), names in sorted(self.files.items()):
            if site not in placed:
                found[site] += names
        return dict(found)
