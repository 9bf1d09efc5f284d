"""Runs scripts on one connection, prints their results and explains their errors."""

import json
import re
from dataclasses import dataclass
from typing import TextIO

import duckdb

from sunhouse.errors import SunhouseError
from sunhouse.sql.output import Result, write_result
from sunhouse.sql.script import Script, Statement, characters_in, statements

NATIVE = "duckdb"
_READ_ONLY = (
    "The warehouse is open read-only here. Make a temporary table, or put a model in the "
    "workspace's models/ folder to keep one."
)
_ACKNOWLEDGEMENTS = (["Count"], ["Success"])


@dataclass
class Session:
    connection: duckdb.DuckDBPyConnection
    out: TextIO
    format: str = "table"
    dialect: str = NATIVE

    def __post_init__(self) -> None:
        self.use(self.connection)

    def use(self, connection: duckdb.DuckDBPyConnection) -> None:
        self.connection = connection
        connection.execute("set errors_as_json = true; set python_enable_replacements = false")

    def run(self, script: Script) -> int:
        """Run the statements in order, up to the first that fails. Returns how many there were."""
        if self.dialect == NATIVE:
            found = statements(script)
        else:
            from sunhouse.sql.dialects import translated

            found = translated(script, self.dialect)
        for statement in found:
            try:
                self._execute(statement.sql)
            except duckdb.Error as error:
                raise _explained(error, statement) from None
        return len(found)

    def _execute(self, sql: str) -> None:
        kinds = [parsed.type for parsed in self.connection.extract_statements(sql)]
        cursor = self.connection.execute(sql)
        columns = cursor.description or []
        names = [column[0] for column in columns]
        if not names or (names in _ACKNOWLEDGEMENTS and kinds != [duckdb.StatementType.SELECT]):
            cursor.fetchall()
        elif kinds == [duckdb.StatementType.EXPLAIN] and self.format == "table":
            self.out.writelines(plan for _, plan in cursor.fetchall())
        else:
            result = Result(names, [str(column[1]) for column in columns], cursor.fetchmany)
            write_result(result, self.format, self.out)
        self.out.flush()


def _explained(error: duckdb.Error, statement: Statement) -> SunhouseError:
    try:
        detail = json.loads(str(error).partition(": ")[2])
        message = detail["exception_message"]
    except (ValueError, KeyError, TypeError):
        detail, message = {}, str(error)
    message = message.partition("\n\nAt:\n")[0]  # The traceback of a Python function.
    if "read-only mode" in message:
        message += f"\n{_READ_ONLY}"
    start, length = 0, len(statement.written)
    if "position" in detail:
        first, n_bytes = json.loads(detail.get("location", f"[{detail['position']}, 1]"))
        start = characters_in(statement.sql, first)
        length = characters_in(statement.sql, first + n_bytes) - start
    if statement.translation:
        message += f"\nIn DuckDB's dialect: {statement.translation}"
        if "position" in detail:
            start, length = _before_translation(statement, start, length)
    start = min(start, len(statement.written.rstrip()))
    return statement.script.error(message, statement.start + start, length)


def _before_translation(statement: Statement, start: int, length: int) -> tuple[int, int]:
    """The same occurrence of the offending word in what the user wrote; else the statement."""
    if word := re.search(r"\w+", statement.sql[start : start + length]):
        same = re.compile(rf"\b{re.escape(word[0])}\b", re.IGNORECASE)
        n_earlier = len(same.findall(statement.sql[:start]))
        if found := list(same.finditer(statement.written)):
            return found[min(n_earlier, len(found) - 1)].start(), len(word[0])
    return 0, len(statement.written)
