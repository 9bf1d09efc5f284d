"""Runs a refresh for a person: progress while it works, then the summary."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from sunhouse.refreshing import Progress, refresh
from sunhouse.summary import summary
from sunhouse.warehouse import open_published
from sunhouse.workspace import Workspace


@contextmanager
def _shown() -> Iterator[Progress]:
    """A bar on a terminal; elsewhere, a line for each stage."""
    seen: set[str] = set()

    def announce(stage: str, done: int, total: int) -> None:
        if stage not in seen:
            seen.add(stage)
            print(f"{stage}...", file=sys.stderr, flush=True)

    if not sys.stderr.isatty():
        yield announce
        return
    from rich import progress
    from rich.console import Console

    columns = (*progress.Progress.get_default_columns()[:3], progress.TimeElapsedColumn())
    with progress.Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        row = bar.add_task("Looking at the inbox", total=None)
        yield lambda stage, done, total: bar.update(
            row, description=stage, completed=done, total=total + 1
        )


def refresh_aloud(workspace: Workspace, **options: Any) -> int:
    """Returns the exit status."""
    started = time.monotonic()
    with _shown() as progress:
        done = refresh(workspace.root, progress=progress, **options)
    if done.is_published:
        files = f"{done.n_files_read} file{'s' * (done.n_files_read != 1)}"
        print(
            f"Published {workspace.warehouse} in {time.monotonic() - started:.0f} s; read {files}."
        )
        with open_published(workspace.warehouse) as warehouse:
            print(summary(warehouse))
    else:
        print("Nothing has changed.")
    for message in done.refused:
        print(f"Refused {message}", file=sys.stderr)
    for notice in done.notices:
        print(notice, file=sys.stderr)
    return done.exit_status
