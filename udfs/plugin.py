"""The dbt-duckdb plugin: gives every model the functions, the settings, the thresholds and UTC."""

import json
from decimal import Decimal
from functools import cache
from typing import Any

import duckdb

from sunhouse.memory import is_tight
from sunhouse.seeds import seed_rows
from sunhouse.udfs import register
from sunhouse.udfs.spreading import allow_processes


def __getattr__(name: str) -> type:
    """Builds `Plugin` when dbt asks for it, so that other users of this package never load dbt."""
    if name != "Plugin":
        raise AttributeError(name)
    from dbt.adapters.duckdb.plugins import BasePlugin

    return type(name, (_Hooks, BasePlugin), {})


@cache
def thresholds() -> dict[str, dict[str, Any]]:
    """The seed of that name, by group. Decimals stay exact, as they would if written in SQL."""
    groups: dict[str, dict[str, Any]] = {}
    for row in seed_rows("thresholds"):
        group, _, name = row["name"].partition(".")
        groups.setdefault(group, {})[name] = json.loads(row["value"], parse_float=Decimal)
    return groups


class _Hooks:
    _sections: dict[str, Any]

    def configure_connection(self, connection: duckdb.DuckDBPyConnection) -> None:
        register(connection)
        [(document,)] = connection.execute("select document from raw.settings").fetchall()
        settings = json.loads(document)
        self._sections = {
            name: section
            for name, section in settings.items()
            if isinstance(section, dict) and section
        }
        connection.execute("set global TimeZone = 'UTC'")
        for name in ("memory_limit", "threads"):
            if limit := settings["engine"][name]:
                connection.execute(f"set global {name} = ?", [limit])
        if not is_tight(settings["engine"]["memory_limit"]):
            [(n_cores,)] = connection.execute("select current_setting('threads')").fetchall()
            allow_processes(n_cores)

    def configure_cursor(self, cursor: duckdb.DuckDBPyConnection) -> None:
        # Bound as a value, so no setting ever becomes SQL; DuckDB still folds it as a constant.
        cursor.execute("set variable settings = ?", [self._sections])
        cursor.execute("set variable thresholds = ?", [thresholds()])
