"""Describes what the readers make of a file."""

from collections.abc import Iterator
from pathlib import Path

import duckdb
import pyarrow as pa

from sunhouse.flows.readers.text.timeline import describe_step
from sunhouse.flows.reading import file_rows
from sunhouse.settings.sources import Source
from sunhouse.warehouse import quietly

_STEP = "resolution, step_s, is_snapshot"
_PERIOD = "min(first_stamp)::varchar, max(last_stamp)::varchar"
_SERIES = {
    "segments": f"""
        select concat_ws(' ', site_id, product, variable, '(' || kind || ')'), {_STEP},
            is_site_time, {_PERIOD}, sum(n_samples)""",
    "grid_segments": f"""
        select format('grid {{}} {{}} ({{}} x {{}} cells)', product, variables::varchar,
            len(lats_e4), len(lons_e4)),
            {_STEP}, resolution != 'sample', {_PERIOD}, sum(n_values)""",
    "report_months": f"""
        select site_id || ' airport reports', null, null, false, is_site_time, {_PERIOD},
            sum(n_reports)""",
    "air_segments": f"""
        select format('{{}} {{}} weather {{}}', site_id, product, variables::varchar),
            null, null, false, is_site_time, {_PERIOD}, sum(n_samples)""",
    "weather": """
        select site_id || ' ' || variable, 'day', null, false, true, min(date)::varchar,
            max(date)::varchar, count(*)""",
}
_MOST_LINES = 20


def describe(path: Path, sources: list[Source]) -> tuple[list[str], bool]:
    """Lines for a person, and whether the file gives coordinates. Raises `Refusal`."""
    formats: list[str] = []
    batches: dict[str, list[pa.Table]] = {}
    for name, rows in file_rows(path, sources, formats=formats):
        if name in (*_SERIES, "stations", "rejects"):
            batches.setdefault(name, []).append(rows)
    with quietly(duckdb.connect()) as scratch:
        for name, tables in batches.items():
            scratch.register(name, pa.concat_tables(tables))
        lines = [
            f"Format: {', '.join(formats)}",
            *list(_contents(scratch, set(batches)))[:_MOST_LINES],
        ]
        is_placed = "grid_segments" in batches
        if "stations" in batches:
            query = (
                "select station_id, latitude, longitude from stations where latitude is not null"
            )
            placed = scratch.execute(query).fetchall()
            is_placed = bool(placed)
            lines += [f"Station {s}: {north:g} N, {east:g} E" for s, north, east in placed[:3]]
            lines += [f"... and {len(placed) - 3:,} more stations"] * (len(placed) > 3)
        if "rejects" in batches:
            query = (
                "select count(*), min(line), cause from rejects group by all "
                "order by 1 desc limit 5"
            )
            rejects = scratch.execute(query).fetchall()
            lines += [
                f"Rejects {n:,} rows, first at line {line}: {why}" for n, line, why in rejects
            ]
    return lines, is_placed


def _contents(scratch: duckdb.DuckDBPyConnection, tables: set[str]) -> Iterator[str]:
    for name in sorted(tables & set(_SERIES)):
        rows = scratch.execute(f"{_SERIES[name]} from {name} group by all order by all").fetchall()
        for what, resolution, step_s, is_snapshot, is_site_time, first, last, n in rows:
            step = describe_step(step_s) if step_s else resolution
            every = f", {'snapshots every' if is_snapshot else 'step'} {step}" if step else ""
            yield (
                f"{what}: {n:,} rows{every}, {first} to {last} {'local' if is_site_time else 'UTC'}"
            )
