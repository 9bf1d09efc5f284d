"""`sunhouse sql`."""

import os
import sys
from pathlib import Path
from typing import Annotated, Literal

import typer

from sunhouse.commands import HERE, WorkspaceOption
from sunhouse.errors import UsageError
from sunhouse.sql.script import Script
from sunhouse.warehouse import connect
from sunhouse.workspace import Workspace


def command(
    query: Annotated[
        str | None, typer.Argument(help="SQL, the name of a .sql file, or - for standard input.")
    ] = None,
    file: Annotated[
        list[Path] | None,
        typer.Option("--file", "-f", metavar="FILE", help="Run this file first. May be repeated."),
    ] = None,
    format: Annotated[
        Literal["table", "csv", "json"], typer.Option(help="JSON is a list of objects.")
    ] = "table",
    dialect: Annotated[
        str, typer.Option(metavar="NAME", help="Translate from postgres, snowflake, bigquery...")
    ] = "duckdb",
    workspace: WorkspaceOption = HERE,
) -> None:
    """Run SQL on the warehouse, with Sunhouse's functions. Without a query, open a shell."""
    from sunhouse.sql.session import NATIVE, Session

    if dialect != NATIVE:
        from sunhouse.sql.dialects import dialect_named

        dialect = dialect_named(dialect)
    folder = Workspace.at(workspace)
    session = Session(connect(folder.root), sys.stdout, format, dialect)
    scripts = _scripts(query, file or [])
    if not scripts:
        from sunhouse.sql.shell import Shell

        Shell(folder, session).run()
        return
    try:
        n_statements = sum(map(session.run, scripts))
    except BrokenPipeError:  # As after `| head`. Python would complain again when it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return
    if not n_statements:
        raise UsageError(f"{scripts[-1].label} holds no SQL statement.")


def _scripts(query: str | None, files: list[Path]) -> list[Script]:
    scripts = [_read(path) for path in files]
    if query == "-" or (query is None and not files and not sys.stdin.isatty()):
        scripts.append(Script.decoded("standard input", sys.stdin.buffer.read()))
    elif query is not None:
        is_file = query.lower().endswith(".sql") and (len(query.split()) == 1 or _exists(query))
        scripts.append(
            _read(Path(query)) if is_file else Script.decoded("query", os.fsencode(query))
        )
    return scripts


def _exists(name: str) -> bool:
    return os.path.isfile(name)  # noqa: PTH113 - Path raises on a name that is too long.


def _read(path: Path) -> Script:
    try:
        return Script.decoded(str(path), path.read_bytes())
    except OSError as error:
        raise UsageError(f"cannot read {path}: {error.strerror}.") from None
