"""Runs dbt in a process of its own, which parses the project while the files are being read."""

import json
import os
import shutil
import subprocess
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from sunhouse.child import child_process
from sunhouse.errors import SunhouseError, UsageError
from sunhouse.inputs import files_under, package_folder
from sunhouse.memory import ADVICE, with_memory_advice
from sunhouse.workspace import Workspace

UNIT_TESTS = "*.unit.yml"
"""Files of dbt unit tests. They test the code, not the data, so a refresh leaves them out."""
OWN_MODELS = "workspace"


def project_folder(workspace: Workspace) -> Path:
    """The dbt project, with `target/` and `logs/`. dbt runs with the workspace as its folder."""
    return workspace.scratch / "dbt" / "project"


def assemble_project(workspace: Workspace, with_unit_tests: bool = False) -> Path:
    """Copy our project and the analysts' models together, so that dbt writes beside neither."""
    project = project_folder(workspace)
    seeds = project.parent / "seeds"
    for stale in (seeds, *(project / name for name in ("models", "macros", "tests"))):
        shutil.rmtree(stale, ignore_errors=True)
    for source, copy in (
        (package_folder("dbt_project"), project),
        (package_folder("seeds"), seeds),
        (workspace.models, project / "models" / OWN_MODELS),
    ):
        for path in files_under(source):
            if path.name != "__init__.py" and (with_unit_tests or not path.match(UNIT_TESTS)):
                target = copy / path.relative_to(source)
                target.parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(path, target)
    return project


@dataclass(frozen=True)
class Dbt:
    process: "subprocess.Popen[str]"
    project: Path

    def run(
        self, arguments: Sequence[str], progress: Callable[[str, int, int], None] | None = None
    ) -> int:
        """Run one dbt command on the draft. Returns how many nodes ran; raises if any failed."""
        assert self.process.stdin and self.process.stdout
        with suppress(BrokenPipeError):
            print(json.dumps(list(arguments)), file=self.process.stdin, flush=True)
        for line in self.process.stdout:
            match json.loads(line):
                case {"done": done, "total": total} if progress:
                    progress("Building and testing", done, total)
                case {"usage": message}:
                    raise UsageError(message)
                case {"failures": [], "n_nodes": n_nodes}:
                    return int(n_nodes)
                case {"failures": failures}:
                    log = self.project / "logs" / "dbt.log"
                    raise SunhouseError(
                        "\n".join(
                            ["the build failed.", *map(with_memory_advice, failures), f"See {log}."]
                        )
                    )
        raise SunhouseError(
            f"dbt stopped unexpectedly (status {self.process.wait()}). Memory may have run out. "
            f"{ADVICE} See {self.project.parent / 'stderr.log'}."
        )


def share_parse(parsed: Workspace, other: Workspace) -> None:
    """Spare another workspace the parsing of the project. dbt checks what it is given."""
    cache = Path("target", "partial_parse.msgpack")
    (project_folder(other) / cache).parent.mkdir(parents=True, exist_ok=True)
    with suppress(OSError):
        shutil.copyfile(project_folder(parsed) / cache, project_folder(other) / cache)


@contextmanager
def dbt_process(workspace: Workspace, with_unit_tests: bool = False) -> Iterator[Dbt]:
    project = assemble_project(workspace, with_unit_tests)
    # Settings meant for the user's other dbt projects would redirect this one.
    environment = {k: v for k, v in os.environ.items() if not k.startswith("DBT_")}
    environment |= {"DO_NOT_TRACK": "1", "TZ": "UTC", "OPENBLAS_NUM_THREADS": "1"}
    log = project.parent / "stderr.log"
    module = "sunhouse.flows.dbt.worker"
    with child_process(module, [str(project)], workspace.root, log, environment) as process:
        yield Dbt(process, project)
