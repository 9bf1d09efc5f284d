"""The record of refreshes. One that fails waits in scratch for the next that publishes."""

import json
from contextlib import suppress
from datetime import UTC, datetime
from importlib.metadata import version
from pathlib import Path

import duckdb

from sunhouse.flows.refresh.request import Request
from sunhouse.workspace import Workspace


def _failures(workspace: Workspace) -> Path:
    return workspace.scratch / "failed-runs.jsonl"


def _row(request: Request, started: datetime, **more: object) -> dict[str, object]:
    return more | {
        "started_utc": str(started.replace(tzinfo=None)),
        "finished_utc": str(datetime.now(UTC).replace(tzinfo=None)),
        "is_full": request.full,
        "selector": request.selector,
        "sunhouse_version": version("sunhouse"),
    }


def record_failure(workspace: Workspace, request: Request, started: datetime, message: str) -> None:
    with suppress(OSError), _failures(workspace).open("a") as log:
        print(json.dumps(_row(request, started, status="failed", message=message)), file=log)


def record_run(
    draft: duckdb.DuckDBPyConnection,
    workspace: Workspace,
    request: Request,
    started: datetime,
    **counts: object,
) -> None:
    rows: list[dict[str, object]] = []
    with suppress(OSError, ValueError):
        rows += map(json.loads, _failures(workspace).read_text().splitlines())
    [(n_sites,)] = draft.execute(
        "select count(*) from internal.partitions where is_new and model = 'int_site_days'"
    ).fetchall()
    for row in [*rows, _row(request, started, status="published", n_sites_built=n_sites, **counts)]:
        draft.execute("delete from raw.runs where started_utc = ?", [row["started_utc"]])
        marks = ", ".join("?" * len(row))
        draft.execute(f"insert into raw.runs ({', '.join(row)}) values ({marks})", [*row.values()])


def forget_failures(workspace: Workspace) -> None:
    _failures(workspace).unlink(missing_ok=True)
