"""`sunhouse report`."""

from typing import Annotated

import typer

from sunhouse.commands import HERE, WorkspaceOption
from sunhouse.workspace import Workspace

SiteOption = Annotated[
    str | None, typer.Option(help="Write this site's assessment alone, as one file in exports/.")
]


def command(workspace: WorkspaceOption = HERE, site: SiteOption = None) -> None:
    """Write report/index.html: an overview, and an assessment of each site. It works from disk."""
    from sunhouse.report.pages import write_assessment, write_report

    place = Workspace.at(workspace)
    written = write_report(place) if site is None else write_assessment(place, site)
    print(f"Wrote {written}. Open it in a browser.")
