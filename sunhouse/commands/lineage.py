"""`sunhouse lineage`."""

from shutil import get_terminal_size
from typing import Annotated

import typer

from sunhouse.commands import HERE, WorkspaceOption
from sunhouse.warehouse import open_published
from sunhouse.workspace import Workspace


def command(
    name: Annotated[str, typer.Argument(metavar="TABLE[.COLUMN]")],
    workspace: WorkspaceOption = HERE,
    everything: Annotated[
        bool, typer.Option("--all", help="Every step, rather than what fits the screen.")
    ] = False,
) -> None:
    """Trace a table or a column back to the raw tables."""
    from sunhouse.flows.dbt.catalogue import compiled_models
    from sunhouse.lineage.display import on_a_screen, whole
    from sunhouse.lineage.tracing import Lineage

    folder = Workspace.at(workspace)
    with open_published(folder.warehouse) as warehouse:
        lineage = Lineage(warehouse, compiled_models(folder))
    start, height = lineage.resolve(name), get_terminal_size().lines - 1
    print("\n".join(whole(lineage, start) if everything else on_a_screen(lineage, start, height)))
