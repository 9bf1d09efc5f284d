"""The refresh flow: copy, load, build, test, publish."""

import os
from dataclasses import dataclass
from datetime import UTC, datetime

from prefect import flow, task
from prefect.cache_policies import NO_CACHE
from prefect.futures import as_completed
from prefect.runtime import flow_run
from prefect.utilities.annotations import quote

from sunhouse.flows.comments import write_comments
from sunhouse.flows.dbt import Dbt, build_arguments
from sunhouse.flows.draft import make_draft, open_draft, publish
from sunhouse.flows.loading import Job, forget_files, plan_reading, store_readings
from sunhouse.flows.reading import Reading
from sunhouse.flows.runs import record_run
from sunhouse.flows.storage import prepare_build, write_meta
from sunhouse.inputs import InboxFile
from sunhouse.refreshing import REFUSALS, Progress, Refresh, Request
from sunhouse.settings import Settings
from sunhouse.workspace import Workspace

_MOST_READING_TASKS = 16


@dataclass
class Work:
    """All that one refresh needs. It holds a live process, so Prefect must not hash or copy it."""

    workspace: Workspace
    settings: Settings
    inbox: list[InboxFile]
    inputs_key: str
    request: Request
    dbt: Dbt
    progress: Progress
    started: datetime

    @property
    def threads(self) -> int:
        return self.settings.engine.threads or os.cpu_count() or 1


@task(name="copy-warehouse", cache_policy=NO_CACHE)
def copy_warehouse(work: Work) -> tuple[tuple[str, str], list[Job]]:
    original = make_draft(work.workspace)
    with open_draft(work.workspace) as draft:
        forget_files(draft, work.workspace, work.inbox, work.request.forget)
        sources, full = work.settings.sources, work.request.full
        return original, plan_reading(draft, work.workspace, work.inbox, sources, full)


@task(name="read-files", cache_policy=NO_CACHE)
def read_files(jobs: list[Job]) -> list[tuple[Job, Reading]]:
    return [(job, job.read()) for job in jobs]


@task(name="load-raw-tables", cache_policy=NO_CACHE)
def load_raw_tables(work: Work, readings: list[tuple[Job, Reading]]) -> None:
    with open_draft(work.workspace, work.settings.engine) as draft:
        store_readings(draft, readings)
        prepare_build(draft, work.settings, work.request.full)


@task(name="dbt-build", cache_policy=NO_CACHE)
def dbt_build(work: Work) -> None:
    work.dbt.run(build_arguments(work.request.select), work.progress)


@task(name="publish", cache_policy=NO_CACHE)
def publish_warehouse(work: Work, original: tuple[str, str], n_files_read: int) -> Refresh:
    with open_draft(work.workspace) as draft:
        refused = tuple(message for (message,) in draft.execute(REFUSALS).fetchall())
        # After a partial build, the next refresh has work to do even if nothing changes.
        select = work.request.select
        write_meta(draft, inputs_key="" if select else work.inputs_key, selector=select or "")
        write_comments(draft, work.dbt.project)
        record_run(
            draft,
            work.workspace,
            work.request,
            started=work.started,
            finished=datetime.now(UTC),
            n_files_read=n_files_read,
            n_files_refused=len(refused),
            flow_run_id=flow_run.get_id(),
        )
        draft.execute("checkpoint")
    return Refresh(True, refused, n_files_read, tuple(publish(work.workspace, original)))


def _read(work: Work, jobs: list[Job]) -> list[tuple[Job, Reading]]:
    n_tasks = min(len(jobs), max(_MOST_READING_TASKS, work.threads))
    futures = [read_files.submit(_opaque(jobs[n::n_tasks])) for n in range(n_tasks)]
    readings: list[tuple[Job, Reading]] = []
    for future in as_completed(futures):
        readings += future.result()
        work.progress("Reading files", len(readings), len(jobs))
    return sorted(readings, key=lambda reading: reading[0].file.path)


def _opaque(value):  # type: ignore[no-untyped-def]
    """Keeps Prefect from searching an argument for futures."""
    return quote(value)


def refresh_flow(work: Work):  # type: ignore[no-untyped-def]
    @flow(name="sunhouse-refresh", flow_run_name=None, persist_result=False)
    def run(workspace: str, full: bool, select: str | None) -> Refresh:
        original, jobs = copy_warehouse(_opaque(work))
        load_raw_tables(_opaque(work), _opaque(_read(work, jobs)))
        dbt_build(_opaque(work))
        return publish_warehouse(_opaque(work), original, len(jobs))

    return run
