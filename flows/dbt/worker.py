"""The process that `sunhouse.flows.dbt` talks to: dbt commands in, lines of JSON out."""

import gc
import json
import os
import re
import sys
from pathlib import Path
from typing import Any, TextIO

from sunhouse.child import parent_messages
from sunhouse.flows.dbt.selection import adjust_manifest

_FAILED = ("error", "fail", "runtime error")


class _Worker:
    def __init__(self, project: str, replies: TextIO) -> None:
        self.replies = replies
        self.options = ["--project-dir", project, "--profiles-dir", project, "--log-level", "none"]
        self.options += ["--log-level-file", "info"]
        self.project = project
        self.manifest: Any = None
        self.unmatched: list[str] = []

    def reply(self, **message: object) -> None:
        print(json.dumps(message), file=self.replies, flush=True)

    def invoke(self, arguments: list[str]) -> Any:
        from dbt.cli.main import dbtRunner

        return dbtRunner(self.manifest, [self.on_event]).invoke([*arguments, *self.options])

    def on_event(self, event: Any) -> None:
        if event.info.name in ("LogModelResult", "LogTestResult", "LogSeedResult"):
            total = getattr(event.data, "total", None) or event.data.num_models
            self.reply(done=event.data.index, total=total)
        elif event.info.name == "NoNodesForSelectionCriteria":
            self.unmatched.append(event.data.spec_raw)

    def parse(self) -> bool:
        parsed = self.invoke(["parse", "--no-write-json"])
        if not parsed.success:
            self.reply(failures=[self.in_users_terms(str(parsed.exception))])
            return False
        self.manifest = parsed.result
        for node in self.manifest.nodes.values():
            if node.resource_type == "seed":
                node.root_path = self.project  # The parse cache may come from a moved workspace.
        adjust_manifest(self.manifest)
        return True

    def run(self, arguments: list[str]) -> None:
        from dbt.adapters.duckdb.connections import DuckDBConnectionManager

        self.unmatched.clear()
        outcome = self.invoke(arguments)
        DuckDBConnectionManager.close_all_connections()  # Else dbt-duckdb keeps the file locked.
        gc.collect()
        results = getattr(outcome.result, "results", None) or []
        failures = [self.explain(result) for result in results if result.status in _FAILED]
        if clash := re.search(r"sunhouse\.toml, .*", "\n".join(failures)):
            self.reply(usage=clash[0])  # A fault of the settings that only the data could show.
        elif wrong := [spec for spec in self.unmatched if not spec.startswith("tag:unstored")]:
            self.reply(usage=f'--select "{wrong[0]}" matches no model.')
        elif outcome.exception and "selector" in str(outcome.exception).lower():
            self.reply(usage=f"--select is not a dbt selector: {outcome.exception}")
        elif outcome.exception:
            self.reply(failures=[self.in_users_terms(str(outcome.exception))])
        else:
            self.reply(failures=failures, n_nodes=len(results))

    def explain(self, result: Any) -> str:
        if result.status == "fail" and result.node.resource_type == "test":
            return f"The test {result.node.name} found {result.failures} bad rows."
        return self.in_users_terms(f"{result.node.name}: {result.message}")

    def in_users_terms(self, message: str) -> str:
        return message.replace("models/workspace/", "models/")


def main() -> None:
    requests = parent_messages()
    replies = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)  # Whatever a library prints must not get among the replies.
    # dbt makes millions of long-lived objects; collecting as often as usual costs a fifth of a run.
    gc.set_threshold(200_000, 20, 100)
    worker = _Worker(str(Path(sys.argv[1])), replies)
    if worker.parse():
        while True:
            worker.run(json.loads(requests.get()))
