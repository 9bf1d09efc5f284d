"""`sunhouse init`."""

from importlib.resources import files

from sunhouse.commands import HERE, WorkspaceOption
from sunhouse.workspace import Workspace


def command(workspace: WorkspaceOption = HERE) -> None:
    """Write a commented sunhouse.toml and an empty inbox."""
    folder = Workspace(workspace.expanduser())
    folder.inbox.mkdir(parents=True, exist_ok=True)
    if folder.settings.exists():
        print(f"{folder.settings} is already there, and was left as it is.")
        return
    folder.settings.write_bytes(files("sunhouse.settings").joinpath("template.toml").read_bytes())
    print(f"Wrote {folder.settings}. Put files in {folder.inbox}, then run `sunhouse refresh`.")
    print("For a table of your own, `sunhouse inspect FILE` proposes its settings.")
