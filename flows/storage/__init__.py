"""The stored format: the `raw` schema, which is user data, and the way from old versions to new."""

from pathlib import Path

import duckdb

from sunhouse.flows.shapes import raw_tables
from sunhouse.flows.storage.migrations import MIGRATIONS
from sunhouse.warehouse import FORMAT_VERSION, stored_format

Connection = duckdb.DuckDBPyConnection

_OWN_TABLES = """
create schema raw;
create table raw.meta (key varchar, value varchar);
create table raw.settings (document json);
create table raw.files (
    file_id bigint, path varchar, sha256 varchar, format varchar, status varchar,
    rows_loaded bigint, rows_rejected bigint, message varchar, is_in_inbox boolean,
    read_key varchar, rows_key varchar
);
create table raw.unmatched_sources (files varchar);
create table raw.runs (
    started_utc timestamp, finished_utc timestamp, status varchar, is_full boolean,
    selector varchar, n_files_read integer, n_files_refused integer, n_sites_built integer,
    flow_run_id varchar, sunhouse_version varchar, message varchar
);
"""
# Trying each compression on these would be a third of the cost of loading.
_COMPRESSIONS = {
    "samples.file_id": "using compression rle",
    "samples.segment_id": "using compression rle",
    "samples.stamp": "using compression bitpacking",
}


def create_raw(draft: Connection) -> None:
    draft.execute(_OWN_TABLES)
    for name, schema in raw_tables().items():
        shape = draft.from_arrow(schema.empty_table())
        columns = [
            f'"{column}" {kind} {_COMPRESSIONS.get(f"{name}.{column}", "")}'
            for column, kind in zip(shape.columns, shape.types, strict=True)
        ]
        draft.execute(f"create table raw.{name} ({', '.join(columns)})")
    write_meta(draft, format_version=str(FORMAT_VERSION))


def migrate(draft: Connection, original: Path) -> None:
    for version in range(stored_format(draft, original), FORMAT_VERSION):
        MIGRATIONS[version](draft)
        write_meta(draft, format_version=str(version + 1))


def write_meta(draft: Connection, **values: str) -> None:
    for key, value in values.items():
        draft.execute("delete from raw.meta where key = ?", [key])
        draft.execute("insert into raw.meta values (?, ?)", [key, value])
