"""`sunhouse report`."""

from sunhouse.commands import HERE, WorkspaceOption
from sunhouse.workspace import Workspace


def command(workspace: WorkspaceOption = HERE) -> None:
    """Write report/index.html, a site that works from disk and can be mailed as a folder."""
    from sunhouse.report.pages import write_report

    print(f"Wrote {write_report(Workspace.at(workspace))}. Open it in a browser.")
