"""`sunhouse status`."""

import sys

from sunhouse.commands import HERE, WorkspaceOption, warn_if_out_of_date
from sunhouse.sql.output import write_table
from sunhouse.summary import findings, partial_notice, warnings
from sunhouse.warehouse import open_published
from sunhouse.workspace import Workspace

_FILES = """
select status, format, count(*) as files, sum(rows_loaded) as rows_loaded,
    sum(rows_rejected) as rows_rejected
from files group by all order by all
"""
_REJECTS = (
    "select path, cause, count(*) as n, min(line) as first_line from rejects group by all "
    "order by n desc, path limit 10"
)
_SERIES = """
select site_id, product, variable, kind, first_date, last_date, round(coverage_pct) as coverage_pct
from series where not is_trial order by all
"""


def command(workspace: WorkspaceOption = HERE) -> None:
    """Show files, rejects, series, coverage, findings and warnings."""
    folder = Workspace.at(workspace)
    if not folder.warehouse.exists():
        print("There is no warehouse yet. Put files in the inbox, then run `sunhouse refresh`.")
        return
    with open_published(folder.warehouse) as warehouse:
        notice = partial_notice(warehouse)
        tables = {"Files": _FILES, "Commonest rejects": _REJECTS} | (
            {} if notice else {"Series": _SERIES}
        )
        for title, query in tables.items():
            if rows := warehouse.execute(query).fetchall():
                print(f"\n{title}")
                write_table(
                    [name for name, *_ in warehouse.description], iter(rows), sys.stdout, True
                )
        print(notice or "\n".join([*findings(warehouse), *warnings(warehouse)]))
    warn_if_out_of_date(workspace)
