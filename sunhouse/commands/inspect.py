"""`sunhouse inspect`."""

from pathlib import Path
from typing import Annotated

import typer

from sunhouse.commands import HERE, WorkspaceOption
from sunhouse.workspace import Workspace


def command(
    file: Path,
    site: Annotated[str | None, typer.Option(help="The site that the file belongs to.")] = None,
    latitude: Annotated[float | None, typer.Option(min=-90, max=90, help="Degrees north.")] = None,
    longitude: Annotated[
        float | None, typer.Option(min=-180, max=360, help="Degrees east.")
    ] = None,
    workspace: WorkspaceOption = HERE,
) -> None:
    """Say how a file would be read, and propose a [[sources]] entry."""
    from sunhouse.inspection.advice import advice

    print(advice(file, Workspace(workspace.expanduser().resolve()), site, latitude, longitude))
