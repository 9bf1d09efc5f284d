"""One module for each command, which it offers as `command`, with any settings for click as
`CONTEXT`.

Modules here import little until their command runs, so that the command line starts quickly.
"""

import sys
from pathlib import Path
from typing import Annotated

import typer

WorkspaceOption = Annotated[
    Path, typer.Option("--workspace", "-w", metavar="DIR", help="The workspace folder.")
]
HERE = Path()


def warn_if_out_of_date(workspace: Path) -> None:
    from sunhouse.refreshing import is_out_of_date
    from sunhouse.workspace import Workspace

    if is_out_of_date(Workspace.at(workspace)):
        print(
            "Warning: these figures are from the last refresh, and the settings, the files or the "
            "models have changed since. Run `sunhouse refresh` to bring them up to date.",
            file=sys.stderr,
        )
