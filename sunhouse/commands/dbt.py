"""`sunhouse dbt`."""

import sys

import typer

from sunhouse.commands import HERE, WorkspaceOption
from sunhouse.errors import UsageError
from sunhouse.workspace import Workspace

CONTEXT = {"allow_extra_args": True, "ignore_unknown_options": True, "help_option_names": []}


def command(context: typer.Context, workspace: WorkspaceOption = HERE) -> None:
    """Run dbt on the workspace: `sunhouse dbt ls`, `show`, `test`, `build`...

    A command that builds loads the inbox, works on a copy and publishes, as a refresh does. Any
    other leaves the warehouse alone. `sunhouse dbt build --help` gives dbt's own help.
    """
    from sunhouse.flows.dbt.arguments import is_rehearsal, needs_data, subcommand, writes
    from sunhouse.flows.refresh.request import Request
    from sunhouse.refreshing import carry_out

    arguments = context.args
    if arguments in ([], ["--help"]):
        print(context.get_help())
        raise typer.Exit(0 if arguments else UsageError.exit_status)
    folder = Workspace.at(workspace)
    if subcommand(arguments) == "retry":
        raise UsageError("a build that fails is thrown away whole. Run its command again.")
    if writes(arguments) and not is_rehearsal(arguments):
        done = carry_out(folder, Request(dbt=tuple(arguments)))
        refusals = (f"Refused {message}" for message in done.refused)
        for line in (f"Published {folder.warehouse}.", *refusals, *done.notices):
            print(line, file=sys.stderr)
        raise typer.Exit(done.exit_status)

    from sunhouse.flows.dbt.asking import dbt_on_a_copy

    with dbt_on_a_copy(folder, with_data=needs_data(arguments)) as dbt:
        has_succeeded = dbt.run_aloud(arguments, folder.dbt_artifacts)
    if writes(arguments):
        print("That was a rehearsal on a copy. Nothing was published.", file=sys.stderr)
    raise typer.Exit(0 if has_succeeded else 1)
