"""`sunhouse inspect`."""

from contextlib import nullcontext
from pathlib import Path
from typing import Annotated, Literal

import typer

from sunhouse.commands import HERE, WorkspaceOption
from sunhouse.workspace import Workspace


def command(
    file: Annotated[
        Path | None, typer.Argument(help="Else each file in the inbox that a refresh would refuse.")
    ] = None,
    site: Annotated[str | None, typer.Option(help="The site that the files belong to.")] = None,
    latitude: Annotated[float | None, typer.Option(min=-90, max=90, help="Degrees north.")] = None,
    longitude: Annotated[
        float | None, typer.Option(min=-180, max=360, help="Degrees east.")
    ] = None,
    workspace: WorkspaceOption = HERE,
    write: Annotated[
        bool, typer.Option("--write", help="Append what is proposed to sunhouse.toml.")
    ] = False,
    kind: Annotated[
        Literal["ground", "satellite", "model"] | None,
        typer.Option(help="The kind of the series whose files do not show theirs."),
    ] = None,
) -> None:
    """Say how files would be read, and propose [[sources]] entries."""
    from sunhouse.inspection.advice import file_advice, plan_for
    from sunhouse.inspection.inbox import inbox_advice
    from sunhouse.inspection.writing import append_settings

    is_needed = write or not file
    folder = Workspace.at(workspace) if is_needed else Workspace(workspace.expanduser().resolve())
    with folder.locked() if write else nullcontext():
        plan = plan_for(folder, site, latitude, longitude, kind)
        advice = file_advice(file, folder, plan) if file else inbox_advice(folder, plan)
        print(advice)
        if write and advice.n_new:
            append_settings(folder.settings, advice.settings)
            noun = "source" if advice.n_new == 1 else "sources"
            print(f"\n# Added {advice.n_new} {noun} to {folder.settings.name}.")
        elif write:
            print(f"\n# Nothing was added to {folder.settings.name}.")
