"""`sunhouse.refresh`: decides whether there is work, and if so runs the flow that does it."""

import shutil
from collections.abc import Sequence
from contextlib import suppress

from sunhouse.errors import SunhouseError
from sunhouse.flows.refresh.request import REFUSALS, Progress, Refresh, Request
from sunhouse.inputs import inputs_key, scan_inbox
from sunhouse.warehouse import open_published, read_meta
from sunhouse.workspace import Location, Workspace

__all__ = ["Progress", "Refresh", "carry_out", "refresh"]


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
    request = Request(full, select, scheduler, tuple(forget))
    return carry_out(Workspace.at(workspace), request, progress)


def carry_out(
    workspace: Workspace, request: Request, progress: Progress = lambda stage, done, total: None
) -> Refresh:
    with workspace.locked():
        shutil.rmtree(workspace.build, ignore_errors=True)  # What a killed refresh left.
        inbox = scan_inbox(workspace)
        key = inputs_key(workspace, inbox)
        is_plain = not (request.full or request.forget or request.select or request.dbt)
        if is_plain and (unchanged := _unchanged(workspace, key)):
            return unchanged

        from sunhouse.flows.refresh.launch import launch

        return launch(workspace, inbox, key, request, progress)


def is_out_of_date(workspace: Workspace) -> bool:
    """Whether the inbox, the settings, the models or the release differ from the last build's."""
    with suppress(SunhouseError, OSError), open_published(workspace.warehouse) as warehouse:
        if workspace.settings.exists() and (stored := read_meta(warehouse).get("inputs_key")):
            return not stored.endswith(inputs_key(workspace, scan_inbox(workspace)))
    return False


def _unchanged(workspace: Workspace, key: str) -> Refresh | None:
    if workspace.unpublished.exists():
        return None
    # Whatever keeps the file from opening here, the flow either copes with or reports.
    with suppress(SunhouseError), open_published(workspace.warehouse) as warehouse:
        if read_meta(warehouse).get("inputs_key") == key:
            return Refresh(False, tuple(m for (m,) in warehouse.execute(REFUSALS).fetchall()))
    return None
