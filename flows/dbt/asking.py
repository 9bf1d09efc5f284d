"""dbt on a copy of the warehouse that is thrown away, for commands that publish nothing."""

import json
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from sunhouse.errors import UsageError
from sunhouse.flows.dbt import Dbt, dbt_process, share_parse
from sunhouse.flows.storage.draft import make_draft, open_draft
from sunhouse.settings import load_settings
from sunhouse.workspace import Workspace


@contextmanager
def dbt_on_a_copy(
    workspace: Workspace, with_unit_tests: bool = False, with_data: bool = True
) -> Iterator[Dbt]:
    """dbt opens its file for writing, which would lock analysts out of the published one."""
    with tempfile.TemporaryDirectory(prefix="sunhouse-") as folder:
        copy = Workspace(Path(folder).resolve())
        copy.build.mkdir(parents=True)
        _mirror(workspace, copy)
        share_parse(workspace, copy)
        with dbt_process(copy, with_unit_tests) as dbt:
            if with_data:
                _copy_data(workspace, copy)
            yield dbt


def _mirror(workspace: Workspace, copy: Workspace) -> None:
    """Models may read files by paths within the workspace."""
    for path in workspace.root.iterdir():
        if not path.name.startswith(workspace.warehouse.name):
            with suppress(OSError):
                (copy.root / path.name).symlink_to(path)
    for folder in workspace.dbt_folders:
        if folder.is_dir() and not (copy.root / folder.name).exists():  # Windows may refuse links.
            shutil.copytree(folder, copy.root / folder.name)


def _copy_data(workspace: Workspace, copy: Workspace) -> None:
    if not workspace.warehouse.exists():
        raise UsageError(
            f"there is no {workspace.warehouse} yet. Run `sunhouse refresh` to build it."
        )
    make_draft(copy, workspace.warehouse)
    # The stored limits are those of the machine that built it.
    engine = load_settings(workspace.settings).engine.within_limits()
    with open_draft(copy) as draft:
        [(stored,)] = draft.execute("select document from raw.settings").fetchall()
        document = json.loads(stored) | {"engine": engine.model_dump()}
        draft.execute("update raw.settings set document = ?", [json.dumps(document)])
