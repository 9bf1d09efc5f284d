"""`sunhouse.refresh`: decides whether there is work, and if so runs the flow that does it."""

import shutil
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass

from sunhouse.errors import SunhouseError
from sunhouse.inputs import inputs_key, scan_inbox
from sunhouse.warehouse import open_published, read_meta
from sunhouse.workspace import Location, Workspace

Progress = Callable[[str, int, int], None]
"""Called with a stage's name, the steps done and the steps in all."""

REFUSALS = "select message from raw.files where status = 'refused' and is_in_inbox order by path"


@dataclass(frozen=True)
class Refresh:
    """What a refresh did."""

    is_published: bool
    """False if nothing had changed."""
    refused: tuple[str, ...] = ()
    """Why each refused file in the inbox was refused."""
    n_files_read: int = 0
    notices: tuple[str, ...] = ()

    @property
    def exit_status(self) -> int:
        return 3 if self.refused else 0


@dataclass(frozen=True)
class Request:
    """What the caller asked of a refresh."""

    full: bool = False
    select: str | None = None
    scheduler: str | None = None
    forget: tuple[str, ...] = ()


def refresh(
    workspace: Location = ".",
    *,
    full: bool = False,
    select: str | None = None,
    scheduler: str | None = None,
    forget: Sequence[str] = (),
    progress: Progress = lambda stage, done, total: None,
) -> Refresh:
    """Load new and changed files, build, test and publish.

    `full` reads and builds everything again. `select` is a dbt selector: only those models, and
    what they need, are built. `scheduler` is the address of a Dask scheduler. `forget` names files
    whose rows are to go. Raises `SunhouseError` if nothing could be published.
    """
    folder = Workspace.at(workspace)
    with folder.locked():
        shutil.rmtree(folder.build, ignore_errors=True)  # What a killed refresh left.
        inbox = scan_inbox(folder)
        key = inputs_key(folder, inbox)
        if not (full or forget or select) and (unchanged := _unchanged(folder, key)):
            return unchanged

        from sunhouse.flows.launch import launch

        request = Request(full, select, scheduler, tuple(forget))
        return launch(folder, inbox, key, request, progress)


def _unchanged(workspace: Workspace, key: str) -> Refresh | None:
    # Whatever keeps the file from opening here, the flow either copes with or reports.
    with suppress(SunhouseError), open_published(workspace.warehouse) as warehouse:
        if read_meta(warehouse).get("inputs_key") == key:
            return Refresh(False, tuple(m for (m,) in warehouse.execute(REFUSALS).fetchall()))
    return None
