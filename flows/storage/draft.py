"""The copy of the warehouse that a refresh works on: making it, and publishing it."""

import os
import shutil
from pathlib import Path

import duckdb

from sunhouse.errors import SunhouseError
from sunhouse.flows.storage import create_raw, migrate
from sunhouse.inputs import signature_of
from sunhouse.settings.engine import Engine
from sunhouse.warehouse import open_published, quietly
from sunhouse.workspace import Workspace


def open_draft(workspace: Workspace, engine: Engine | None = None) -> duckdb.DuckDBPyConnection:
    """A writing connection. It must be closed before dbt opens the draft."""
    # DuckDB 1.4 clients cannot open a file in a later version's default format.
    config: dict[str, str | bool | int | float | list[str]] = {
        "storage_compatibility_version": "v1.4.0",
        "checkpoint_threshold": "1GB",
        "enable_external_file_cache": False,  # Each file is read once.
        "fsync_mode": "none",  # `publish` flushes the file.
    }
    if engine:
        config |= engine.model_dump(include={"memory_limit", "threads"}, exclude_none=True)
    return quietly(duckdb.connect(workspace.draft, config=config))


def _log_of(database: Path) -> Path:
    """The write-ahead log, which holds what an analyst's session has not yet saved in the file."""
    return database.with_name(database.name + ".wal")


def _signature(workspace: Workspace) -> tuple[str, str]:
    return signature_of(workspace.warehouse), signature_of(_log_of(workspace.warehouse))


def make_draft(workspace: Workspace, of: Path | None = None) -> tuple[str, str]:
    """Copy the warehouse, or start one. Returns the original's signature, for `publish`."""
    workspace.build.mkdir(parents=True, exist_ok=True)
    original, published = _signature(workspace), of or workspace.warehouse
    is_new = not published.exists()
    if not is_new:
        shutil.copyfile(published, workspace.draft)
        if _log_of(published).exists():
            shutil.copyfile(_log_of(published), _log_of(workspace.draft))
    try:
        draft = open_draft(workspace)
    except duckdb.Error as error:
        raise SunhouseError(
            f"cannot open {published}: {error}. Restore it from a backup, or move it "
            "away to build anew from the inbox."
        ) from None
    with draft:
        if is_new:
            create_raw(draft)
        else:
            migrate(draft, published)
    return original


def publish(workspace: Workspace, original: tuple[str, str]) -> list[str]:
    """Rename the draft over the warehouse. Returns what the user should know about it."""
    if _log_of(workspace.draft).exists():
        raise SunhouseError("the new warehouse was not saved whole. Is the disk full?")
    notices = []
    if workspace.warehouse.exists():
        shutil.copymode(workspace.warehouse, workspace.draft)
        try:
            open_published(workspace.warehouse).close()
        except SunhouseError:
            notices.append(
                "Another program has the old warehouse open for writing. Reopen it there: "
                "what that program writes from now on is lost."
            )
    _flush(workspace.draft)
    if _signature(workspace) != original:
        raise SunhouseError(
            f"another program wrote to {workspace.warehouse} during the refresh, and publishing "
            "would lose that. Refresh again."
        )
    _log_of(workspace.warehouse).unlink(missing_ok=True)
    workspace.draft.replace(workspace.warehouse)
    if os.name == "posix":
        _flush(workspace.root)
    return notices


def _flush(path: Path) -> None:
    descriptor = os.open(path, os.O_RDONLY if path.is_dir() else os.O_RDWR)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
