"""Starts what a refresh needs, side by side, and clears it away afterwards."""

import shutil
from contextlib import ExitStack
from datetime import UTC, datetime
from importlib import import_module

import duckdb

from sunhouse.errors import SunhouseError
from sunhouse.flows.dbt import dbt_process
from sunhouse.flows.orchestration import orchestrated, start_server
from sunhouse.flows.refresh.request import Progress, Refresh, Request
from sunhouse.flows.refresh.runs import forget_failures, record_failure
from sunhouse.flows.refresh.work import Work
from sunhouse.inputs import InboxFile
from sunhouse.memory import allocator_settings, keep_freed_memory, with_memory_advice
from sunhouse.settings import load_settings
from sunhouse.workspace import Workspace


def launch(
    workspace: Workspace, inbox: list[InboxFile], key: str, request: Request, progress: Progress
) -> Refresh:
    started, settings = datetime.now(UTC), load_settings(workspace.settings)
    settings = settings.model_copy(update={"engine": settings.engine.within_limits()})
    progress("Starting", 0, 0)
    keep_freed_memory()
    try:
        with ExitStack() as stack:
            stack.callback(shutil.rmtree, workspace.build, ignore_errors=True)
            allocator = allocator_settings(settings.engine.memory_limit)
            dbt = stack.enter_context(dbt_process(workspace, defaults=allocator))
            dbt.start_parsing()
            start_server(workspace.build / "prefect")
            from sunhouse.flows.refresh.flow import run_refresh
            from sunhouse.flows.storage.loading import check_formats

            check_formats(settings.sources)
            # The flow would import these, and the server is still starting.
            for library in ("pandas", "fastapi"):
                import_module(library)
            stack.enter_context(orchestrated(workspace.build / "prefect", is_offline=True))
            work = Work(settings, inbox, key, dbt, progress, started)
            done = run_refresh(workspace, request, work)
    except (SunhouseError, duckdb.Error, OSError, MemoryError) as error:
        record_failure(workspace, request, started, str(error))
        if isinstance(error, SunhouseError):
            raise
        cause = repr(error) if isinstance(error, MemoryError) else str(error)
        raise SunhouseError(
            f"{with_memory_advice(cause).rstrip('.')}. Nothing was published."
        ) from error
    except Exception as error:
        # Ctrl-C while Prefect is setting up a task ends in an error of Prefect's own.
        if _was_interrupted(error):
            raise KeyboardInterrupt from None
        raise
    forget_failures(workspace)
    return done


def _was_interrupted(error: BaseException | None) -> bool:
    return error is not None and (
        isinstance(error, KeyboardInterrupt) or _was_interrupted(error.__context__)
    )
