"""One module for each command, which it offers as `command`, with any settings for click as
`CONTEXT`.

Modules here import little until their command runs, so that the command line starts quickly.
"""

from pathlib import Path
from typing import Annotated

import typer

WorkspaceOption = Annotated[
    Path, typer.Option("--workspace", "-w", metavar="DIR", help="The workspace folder.")
]
HERE = Path()
