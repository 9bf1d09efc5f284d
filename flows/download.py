"""The download flow. A ledger of finished requests lets it resume, and fetch only what is new."""

import json
import shutil
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date, timedelta
from pathlib import Path

import httpx
from prefect import flow, task
from prefect.cache_policies import NO_CACHE

from sunhouse.errors import SunhouseError
from sunhouse.files import written_whole
from sunhouse.flows.orchestration import orchestrated
from sunhouse.flows.services.fetching import ServiceDown, fetch, secrets_of
from sunhouse.flows.services.requests import Request, requests_of
from sunhouse.settings.downloads import Download
from sunhouse.workspace import Workspace


@dataclass
class Outcome:
    counts: Counter[str] = field(default_factory=Counter)
    failures: list[str] = field(default_factory=list)

    def __str__(self) -> str:
        fetched, kept, absent = (self.counts[name] for name in ("fetched", "kept", "absent"))
        return (
            f"Fetched {fetched} files; {kept} were there already; the service has nothing for "
            f"{absent}."
        )


def _is_settled(request: Request, entry: Sequence[str] | None, workspace: Workspace) -> bool:
    if entry is None:
        return False
    outcome, covered, asked_on = entry
    if outcome == "absent":  # An archive may be late with a file, but hardly by years.
        return date.fromisoformat(asked_on) > request.last_day + timedelta(730) and covered >= str(
            request.last_day
        )
    is_final = date.fromisoformat(asked_on) > request.last_day + timedelta(request.settles_in_days)
    is_there = (workspace.inbox / "downloads" / request.path).exists()
    return is_final and is_there and covered >= str(request.last_day)


@task(name="download-service", cache_policy=NO_CACHE)
def download_service(root: Path, download: Download) -> Outcome:
    workspace, outcome = Workspace(root), Outcome()
    ledger_path = workspace.scratch / "downloads.json"
    ledger: dict[str, list[str]] = {}
    with suppress(OSError, ValueError):
        ledger = json.loads(ledger_path.read_text())
    with httpx.Client(timeout=httpx.Timeout(300, connect=20)) as client:
        for request in requests_of(download):
            if _is_settled(request, ledger.get(request.path), workspace):
                outcome.counts["kept" if ledger[request.path][0] == "fetched" else "absent"] += 1
                continue
            try:
                result = fetch(client, request, workspace)
            except SunhouseError as error:
                outcome.failures.append(f"{request.path}: {error}.")
                if isinstance(error, ServiceDown):
                    break
                continue
            outcome.counts[result] += 1
            ledger[request.path] = [result, str(request.last_day), str(date.today())]
            with written_whole(ledger_path) as part:
                part.write_text(json.dumps(ledger))
    return outcome


@flow(name="sunhouse-download", persist_result=False)
def download_flow(workspace: Path, downloads: list[Download]) -> Outcome:
    total = Outcome()
    for download in downloads:
        outcome = download_service(workspace, download)
        total.counts += outcome.counts
        total.failures += outcome.failures
    return total


def download_all(workspace: Workspace, downloads: list[Download]) -> Outcome:
    for download in downloads:
        for request in requests_of(download)[:1]:
            secrets_of(request)
    with workspace.locked():
        try:
            with orchestrated(workspace.build / "prefect"):
                return download_flow(workspace.root, downloads)
        finally:
            shutil.rmtree(workspace.build, ignore_errors=True)
