"""`sunhouse forget`."""

from typing import Annotated

import typer

from sunhouse.commands import HERE, WorkspaceOption
from sunhouse.progress import refresh_aloud
from sunhouse.workspace import Workspace


def command(
    files: Annotated[list[str], typer.Argument(help="Paths as the table `files` has them.")],
    workspace: WorkspaceOption = HERE,
) -> None:
    """Drop files' rows and refresh. A file still in the inbox stays out until it changes."""
    raise typer.Exit(refresh_aloud(Workspace.at(workspace), forget=files))
