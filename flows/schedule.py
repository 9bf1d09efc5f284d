"""The scheduled flow: download, refresh, report, and a summary in Prefect's UI."""

import html
from pathlib import Path

from prefect import flow, task
from prefect.artifacts import create_markdown_artifact
from prefect.cache_policies import NO_CACHE
from prefect.types.entrypoint import EntrypointType

from sunhouse.errors import SunhouseError
from sunhouse.files import file_stem
from sunhouse.flows.download import DownloadFailed, download_all
from sunhouse.refreshing import Refresh, refresh
from sunhouse.report.pages import write_report
from sunhouse.settings import load_settings
from sunhouse.summary import findings, summary
from sunhouse.warehouse import open_published
from sunhouse.workspace import Workspace

_RETRY_DELAYS_S = [20.0, 120.0]


@task(name="download", cache_policy=NO_CACHE)
def download_listed(root: Path) -> list[str]:
    workspace = Workspace(root)
    if not (downloads := load_settings(workspace.settings).downloads):
        return []
    outcome = download_all(workspace, downloads)
    if outcome.failures:
        raise DownloadFailed(outcome)
    return [str(outcome)]


@task(name="refresh", cache_policy=NO_CACHE, retries=2, retry_delay_seconds=_RETRY_DELAYS_S)
def refresh_workspace(root: Path, scheduler: str | None) -> Refresh:
    return refresh(root, scheduler=scheduler)


@task(name="report", cache_policy=NO_CACHE, retries=1)
def rebuild_report(root: Path) -> None:
    workspace = Workspace(root)
    index = workspace.report / "index.html"
    if not index.exists() or index.stat().st_mtime < workspace.warehouse.stat().st_mtime:
        write_report(workspace)


@flow(name="sunhouse-scheduled", persist_result=False)
def scheduled_flow(workspace: Path, scheduler: str | None = None) -> None:
    """A failed download fails the run, but only once the files that did arrive are published."""
    state = download_listed(workspace, return_state=True)
    result = state.result(raise_on_failure=False)
    lines = result if isinstance(result, list) else ["The download failed.", str(result)]
    failure = None if state.is_completed() else SunhouseError("\n".join(lines))
    done = refresh_workspace(workspace, scheduler)
    rebuild_report(workspace)
    lines += [f"Read {done.n_files_read} files." if done.is_published else "Nothing has changed."]
    with open_published(Workspace(workspace).warehouse) as warehouse:
        text = "\n".join([*lines, summary(warehouse), *findings(warehouse)])
    create_markdown_artifact(f"<pre>{html.escape(text)}</pre>", key="sunhouse-summary")
    if failure:
        raise failure


def serve(workspace: Workspace, cron: str, scheduler: str | None) -> None:
    """Runs until interrupted. `limit` keeps runs from overlapping; the lock guards the rest."""
    scheduled_flow.serve(
        name=file_stem(workspace.root.name),
        cron=cron,
        parameters={"workspace": str(workspace.root), "scheduler": scheduler},
        limit=1,
        entrypoint_type=EntrypointType.MODULE_PATH,
    )
