"""`sunhouse report`."""

from datetime import date
from typing import Annotated

import typer

from sunhouse.commands import HERE, WorkspaceOption, warn_if_out_of_date
from sunhouse.errors import UsageError
from sunhouse.workspace import Workspace

SiteOption = Annotated[
    str | None, typer.Option(help="Write this site's page alone, as one file in exports/.")
]
FromOption = Annotated[
    str | None,
    typer.Option(
        "--from", metavar="DATE", help="Report on a period that starts this day, as 2018-06-01."
    ),
]
ToOption = Annotated[
    str | None, typer.Option("--to", metavar="DATE", help="The period's last day, which counts.")
]


def _day(flag: str, text: str | None) -> date:
    if text is None:
        raise UsageError(f"a period needs both --from and --to. Add {flag}.")
    try:
        day = date.fromisoformat(text)
    except ValueError:
        raise UsageError(f'{flag} "{text}" is no date. Write it as 2018-06-30.') from None
    if not 1800 <= day.year <= 2200:
        raise UsageError(f"{flag} {text} is not in the years 1800 to 2200.")
    return day


def command(
    workspace: WorkspaceOption = HERE,
    site: SiteOption = None,
    first: FromOption = None,
    last: ToOption = None,
) -> None:
    """Write report/index.html: an overview, and an assessment of each site. It works from disk.

    With --from and --to, write that period's page for each site instead, in exports/.
    """
    from sunhouse.report.pages import write_assessment, write_periods, write_report
    from sunhouse.report.period import Period

    place = Workspace.at(workspace)
    if first is not None or last is not None:
        period = Period(_day("--from", first), _day("--to", last))
        if period.first > period.last:
            raise UsageError(f"--from {period.first} is after --to {period.last}. Swap them.")
        written = write_periods(place, period, site)
    else:
        written = [write_report(place) if site is None else write_assessment(place, site)]
    for path in written:
        print(f"Wrote {path}." + " Open it in a browser." * (len(written) == 1))
    warn_if_out_of_date(workspace)
