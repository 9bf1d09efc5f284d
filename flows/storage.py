"""The stored format: the `raw` schema, which is user data, and the way from old versions to new."""

import json
from collections.abc import Callable
from pathlib import Path

import duckdb

from sunhouse.flows.shapes import raw_tables
from sunhouse.inputs import models_key
from sunhouse.settings import Settings
from sunhouse.warehouse import FORMAT_VERSION, read_meta, stored_format

Connection = duckdb.DuckDBPyConnection

MIGRATIONS: dict[int, Callable[[Connection], None]] = {}
"""For each past format version, the step that brings its raw tables to the next."""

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


def create_raw(draft: Connection) -> None:
    draft.execute(_OWN_TABLES)
    for name, schema in raw_tables().items():
        draft.register("shape", schema.empty_table())
        draft.execute(f"create table raw.{name} as from shape")
    write_meta(draft, format_version=str(FORMAT_VERSION))


def migrate(draft: Connection, original: Path) -> None:
    for version in range(stored_format(draft, original), FORMAT_VERSION):
        MIGRATIONS[version](draft)
        write_meta(draft, format_version=str(version + 1))


def write_meta(draft: Connection, **values: str) -> None:
    for key, value in values.items():
        draft.execute("delete from raw.meta where key = ?", [key])
        draft.execute("insert into raw.meta values (?, ?)", [key, value])


def prepare_build(draft: Connection, settings: Settings, full: bool) -> None:
    """Store the settings for the models, and drop built tables that cannot be updated."""
    document = settings.model_dump(mode="json", exclude={"sources", "downloads"})
    document["sites"] = [{"site_id": key} | site for key, site in document["sites"].items()]
    draft.execute("delete from raw.settings")
    draft.execute("insert into raw.settings values (?)", [json.dumps(document)])
    if full or read_meta(draft).get("models_key") != models_key():
        draft.execute("drop schema if exists internal cascade")
        write_meta(draft, models_key=models_key())
    create_bookkeeping(draft)


def create_bookkeeping(draft: Connection) -> None:
    """The tables through which models learn which partitions to build."""
    draft.execute(
        """
        create schema if not exists internal;
        create table if not exists internal.partitions (
            model varchar, partition_id varchar, build_key varchar, is_new boolean
        );
        create or replace table internal.assigned (partition_id varchar);
        update internal.partitions set is_new = false where is_new;
        """
    )
