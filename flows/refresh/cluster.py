"""Spreads the partitioned models over a Dask cluster, through prefect-dask."""

import shutil
from pathlib import Path
from typing import Any

from prefect import task
from prefect.cache_policies import NO_CACHE
from prefect.futures import as_completed

from sunhouse.errors import SunhouseError, UsageError
from sunhouse.flows.dbt import Dbt
from sunhouse.flows.refresh import shards
from sunhouse.flows.refresh.request import Progress
from sunhouse.flows.storage.draft import open_draft
from sunhouse.workspace import Workspace

_CONNECT_S = 10


def task_runner(address: str) -> tuple[Any, int]:
    """A task runner on the cluster, and how many workers it has."""
    try:
        from distributed import Client
        from prefect_dask.task_runners import DaskTaskRunner
    except ImportError:
        raise UsageError('--scheduler needs Dask: pip install "sunhouse[dask]".') from None
    try:
        with Client(address, timeout=_CONNECT_S, set_as_default=False) as client:
            client.wait_for_workers(1, timeout=_CONNECT_S)
            n_workers = len(client.nthreads())
    except ValueError as error:
        raise UsageError(f'--scheduler "{address}" is not an address: {error}.') from None
    except OSError as error:
        raise SunhouseError(
            f"no Dask scheduler with a worker answers at {address}: {error}."
        ) from None
    return DaskTaskRunner(address=address), n_workers


@task(name="build-shard", cache_policy=NO_CACHE)
def build_shard(root: Path, shard: shards.Shard) -> Path:
    return shards.build(Workspace(root), shard)


def build_on_workers(workspace: Workspace, dbt: Dbt, n_workers: int, progress: Progress) -> None:
    """Leaves the heavy partitions current, so that the draft's own build passes over them."""
    shards.build_models(workspace, dbt, shards.KEY_MODELS)
    for stage in shards.STAGES:
        with open_draft(workspace) as draft:
            planned = shards.plan(draft, stage, n_workers)
            if planned:
                shards.share_inputs(draft, workspace)
        futures = [build_shard.submit(workspace.root, shard) for shard in planned]
        for done, future in enumerate(as_completed(futures), 1):
            with open_draft(workspace) as draft:
                shards.take_in(draft, future.result())
            progress(f"Building {stage.name} on workers", done, len(futures))
    shutil.rmtree(shards.exchange(workspace), ignore_errors=True)
