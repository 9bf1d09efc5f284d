"""Completes tables, columns, functions and keywords in the shell, with their descriptions."""

import inspect
import re
from collections.abc import Iterator, Mapping

import duckdb
from prompt_toolkit.completion import CompleteEvent, Completer, Completion
from prompt_toolkit.document import Document

from sunhouse.udfs import sql_functions

TABLES = """
select schema_name, table_name, comment from duckdb_tables()
union all
select schema_name, view_name, comment from duckdb_views() where not internal
"""
_COLUMNS = """
select schema_name, table_name, column_name, coalesce(comment, data_type)
from duckdb_columns() where not internal order by column_index
"""
_BUILT_IN = r"""
select keyword_name, 'keyword' from duckdb_keywords()
union all
(select function_name, coalesce(any_value(description), 'function') from duckdb_functions()
where regexp_full_match(function_name, '[a-z]\w+') group by all order by all)
"""
_NAMED_TABLE = re.compile(r"\b(?:from|join)\s+([\w.]+)(?=(?:\s+(?:as\s+)?(\w+))?)")
_BEFORE_TABLE = re.compile(r"(?:\b(?:from|join|describe|summarize|pivot))\s+$")


def function_summaries() -> dict[str, tuple[str, str]]:
    """Each of Sunhouse's SQL functions, with its call and the first sentence about it."""
    return {
        name: (
            f"{name}({', '.join(inspect.signature(offered.function).parameters)})",
            " ".join((inspect.getdoc(offered.function) or "").partition("\n\n")[0].split()),
        )
        for name, offered in sql_functions().items()
    }


def _short_name(schema: str, table: str) -> str:
    return table if schema == "main" else f"{schema}.{table}"


class SqlCompleter(Completer):
    def __init__(self, connection: duckdb.DuckDBPyConnection, commands: Mapping[str, str]) -> None:
        self.commands = commands
        self.words = {name: call for name, (call, _) in function_summaries().items()}
        for word, about in connection.execute(_BUILT_IN).fetchall():
            self.words.setdefault(word, about)
        self.read_tables(connection)

    def read_tables(self, connection: duckdb.DuckDBPyConnection) -> None:
        found = connection.execute(f"from ({TABLES}) order by schema_name <> 'main', 1, 2")
        self.tables = {_short_name(s, t): about or "table" for s, t, about in found.fetchall()}
        self.columns: dict[str, dict[str, str]] = {}
        for schema, table, column, about in connection.execute(_COLUMNS).fetchall():
            self.columns.setdefault(_short_name(schema, table), {})[column] = about

    def get_completions(self, document: Document, event: CompleteEvent) -> Iterator[Completion]:
        before = document.text_before_cursor.lower()
        lead = re.sub(r"[\w.]*\Z", "", before)
        typed, offers = self._offers(lead, before[len(lead) :], document.text.lower())
        for word, about in offers.items():
            if word.lower().startswith(typed):
                yield Completion(word, -len(typed), display_meta=about)

    def _offers(self, lead: str, typed: str, text: str) -> tuple[str, Mapping[str, str]]:
        """The part of `typed` to replace, and the words that fit there, likeliest first."""
        if not lead.strip() and typed.startswith("."):
            return typed, self.commands
        if _BEFORE_TABLE.search(lead):
            return typed, self.tables
        named: dict[str, str] = {}
        for table, alias in _NAMED_TABLE.findall(text):
            named[table] = named[alias or table] = table.removeprefix("main.")
        if "." in typed:
            owner, _, typed = typed.rpartition(".")
            return typed, self.columns.get(named.get(owner, owner), {})
        in_reach = named.values() or [table for table in self.tables if "." not in table]
        offers: dict[str, str] = {}
        for words in (*(self.columns.get(table, {}) for table in in_reach), self.words):
            offers |= {word: about for word, about in words.items() if word not in offers}
        return typed, offers
