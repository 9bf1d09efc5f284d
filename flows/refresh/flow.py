"""The refresh flow: copy, load, build, test, publish."""

import os
from typing import Any

from prefect import flow, task
from prefect.cache_policies import NO_CACHE
from prefect.futures import as_completed
from prefect.runtime import flow_run
from prefect.task_runners import ThreadPoolTaskRunner

from sunhouse.flows.dbt.comments import drop_withdrawn_models, write_comments
from sunhouse.flows.dbt.selection import build_arguments
from sunhouse.flows.reading import Reading
from sunhouse.flows.refresh import cluster
from sunhouse.flows.refresh.request import REFUSALS, Refresh
from sunhouse.flows.refresh.runs import record_run
from sunhouse.flows.refresh.work import Work, current_work, working_on
from sunhouse.flows.storage import write_meta
from sunhouse.flows.storage.bookkeeping import prepare_build
from sunhouse.flows.storage.draft import make_draft, open_draft, publish
from sunhouse.flows.storage.identity import RIVALS
from sunhouse.flows.storage.loading import Job, forget_files, plan_reading, store_readings
from sunhouse.warehouse import read_meta

_READING_TASKS = 16


class Batch:
    """Files for one task. Prefect searches lists and dataclasses for futures, but not this."""

    def __init__(self, jobs: list[Job]) -> None:
        self.jobs = jobs
        self.readings: list[Reading] = []


@task(name="copy-warehouse", cache_policy=NO_CACHE)
def copy_warehouse() -> tuple[tuple[str, str], Batch]:
    work = current_work()
    original = make_draft(work.workspace)
    with open_draft(work.workspace) as draft:
        forget_files(draft, work.workspace, work.inbox, work.request.forget)
        sources, full = work.settings.sources, work.request.full
        return original, Batch(plan_reading(draft, work.workspace, work.inbox, sources, full))


@task(name="read-files", cache_policy=NO_CACHE)
def read_files(batch: Batch) -> Batch:
    batch.readings = [job.read() for job in batch.jobs]
    return batch


@task(name="load-raw-tables", cache_policy=NO_CACHE)
def load_raw_tables(batches: list[Batch]) -> None:
    work = current_work()
    readings = [pair for b in batches for pair in zip(b.jobs, b.readings, strict=True)]
    with open_draft(work.workspace, work.settings.engine) as draft:
        readings.sort(key=lambda pair: pair[0].file.path)
        store_readings(draft, readings, work.settings.sources)
        drop_withdrawn_models(draft, work.dbt.project)
        prepare_build(draft, work.settings, work.request.full)


@task(name="dbt-build", cache_policy=NO_CACHE)
def dbt_build() -> None:
    work = current_work()
    work.dbt.run(build_arguments(work.request.select), work.progress)


@task(name="publish", cache_policy=NO_CACHE)
def publish_warehouse(original: tuple[str, str], n_files_read: int) -> Refresh:
    work = current_work()
    with open_draft(work.workspace) as draft:
        refused = tuple(message for (message,) in draft.execute(REFUSALS).fetchall())
        rivals = [message for (message,) in draft.execute(RIVALS).fetchall()]
        # After a partial build, the next refresh has work to do even if nothing changes.
        was_current = read_meta(draft).get("inputs_key") == work.inputs_key
        is_still_whole = was_current and not (work.request.full or work.request.forget)
        select = None if is_still_whole else work.request.select
        write_meta(draft, inputs_key="" if select else work.inputs_key, selector=select or "")
        write_comments(draft, work.dbt.project)
        record_run(
            draft,
            work.workspace,
            work.request,
            work.started,
            n_files_read=n_files_read,
            n_files_refused=len(refused),
            flow_run_id=flow_run.get_id(),
        )
        draft.execute("checkpoint")
    return Refresh(True, refused, n_files_read, (*rivals, *publish(work.workspace, original)))


@flow(name="sunhouse-refresh", persist_result=False)
def refresh_flow(workspace: str, n_workers: int) -> Refresh:
    work = current_work()
    original, wanted = copy_warehouse()
    jobs, batches = wanted.jobs, []
    n_tasks = min(len(jobs), max(_READING_TASKS, 2 * n_workers))
    for future in as_completed(
        [read_files.submit(Batch(jobs[n::n_tasks])) for n in range(n_tasks)]
    ):
        batches.append(future.result())
        work.progress("Reading files", sum(len(batch.jobs) for batch in batches), len(jobs))
    load_raw_tables(batches)
    if work.request.scheduler:
        cluster.build_on_workers(work.workspace, work.dbt, n_workers, work.progress)
    dbt_build()
    return publish_warehouse(original, len(jobs))


def run_refresh(work: Work) -> Refresh:
    n_workers = work.settings.engine.threads or os.cpu_count() or 1
    runner: Any = ThreadPoolTaskRunner(max_workers=n_workers)
    if work.request.scheduler:
        runner, n_workers = cluster.task_runner(work.request.scheduler)
    with working_on(work):
        return refresh_flow.with_options(task_runner=runner)(str(work.workspace.root), n_workers)
