"""Cuts the demo down to `warehouse.duckdb.example`: every published table, some of them in part."""

import sys
from pathlib import Path

import duckdb

from sunhouse.warehouse import quietly, sql_name, sql_text

_MOST_ROWS = 2500
_PARTS = {
    "hourly": (
        "site_id = 'simulated_pier' and start_local::date between '2007-07-01' and '2007-07-21'"
    ),
    "daily": "site_id = 'simulated_pier'",
    "validation": "subset in ('all', 'no_qc', 'summer', 'summer_mornings', 'evenings')",
}


def write_example(warehouse: Path, example: Path) -> None:
    example.unlink(missing_ok=True)
    with quietly(duckdb.connect()) as both:
        both.execute(f"attach {sql_text(warehouse)} as demo (read_only); use demo")
        both.execute(
            f"attach {sql_text(example)} as example (storage_version 'v1.4.0', block_size 16384)"
        )
        tables = both.execute(
            """
            select table_name, comment from duckdb_tables() where schema_name = 'main'
            union all
            select view_name, comment from duckdb_views() where schema_name = 'main'
                and not internal
            """
        ).fetchall()
        for name, about in tables:
            copy, rows = (
                f"example.{sql_name(name)}",
                f"from {sql_name(name)} where {_PARTS.get(name, 'true')}",
            )
            both.execute(f"create table {copy} as {rows} order by all limit {_MOST_ROWS}")
            both.execute(f"comment on table {copy} is {sql_text(about)}")
            listing = (
                "select column_name, comment from duckdb_columns() "
                "where database_name = 'demo' and schema_name = 'main' and table_name = ?"
            )
            for column, meaning in both.execute(listing, [name]).fetchall():
                both.execute(f"comment on column {copy}.{sql_name(column)} is {sql_text(meaning)}")


if __name__ == "__main__":
    write_example(*map(Path, sys.argv[1:3]))
