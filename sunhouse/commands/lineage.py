"""`sunhouse lineage`."""

from typing import Annotated

import typer

from sunhouse.commands import HERE, WorkspaceOption
from sunhouse.summary import paragraph
from sunhouse.warehouse import open_published
from sunhouse.workspace import Workspace


def command(
    name: Annotated[str, typer.Argument(metavar="TABLE[.COLUMN]")],
    workspace: WorkspaceOption = HERE,
) -> None:
    """Trace a table or a column back to the raw tables."""
    from sunhouse.flows.dbt.catalogue import compiled_models
    from sunhouse.lineage.tracing import Lineage

    folder = Workspace.at(workspace)
    with open_published(folder.warehouse) as warehouse:
        lineage = Lineage(warehouse, compiled_models(folder))
    seen: set[tuple[str, str]] = set()
    print("\n".join(lineage.tree(lineage.resolve(name), seen)))
    raw = sorted(".".join(filter(None, origin)) for origin in seen if origin[0].startswith("raw."))
    print(f"\n{paragraph('From: ' + (', '.join(raw) or 'counts or constants alone'), '')}")
