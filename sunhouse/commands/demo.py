"""`sunhouse demo`."""

import shlex
from pathlib import Path

import typer

from sunhouse.commands import WorkspaceOption
from sunhouse.progress import refresh_aloud
from sunhouse.workspace import Workspace


def command(workspace: WorkspaceOption = Path("demo")) -> None:
    """Make a sample workspace, refresh it and print the findings."""
    from sunhouse.demo import write_demo

    folder = Workspace(workspace.expanduser().resolve())
    print("Writing the demo: a real typical year for Miami, and simulated stations and grids.")
    write_demo(folder)
    status = refresh_aloud(folder)
    where = f"-w {shlex.quote(str(workspace))}"
    print(f'\nNext: sunhouse report {where}, or sunhouse sql {where} "from findings"')
    raise typer.Exit(status)
