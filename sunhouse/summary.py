"""What a refresh and `sunhouse status` print."""

import textwrap
from collections.abc import Iterator
from itertools import groupby
from shutil import get_terminal_size

import duckdb

from sunhouse.warehouse import read_meta

Connection = duckdb.DuckDBPyConnection

_MOST_SITES = 15
_MOST_WARNINGS = 25
_INVISIBLE = dict.fromkeys([*range(32), *range(127, 160)], "?")


def paragraph(text: str, first: str = "  ", rest: str = "    ") -> str:
    """Wrapped to the terminal. Users' text cannot move the cursor."""
    return textwrap.fill(
        text.translate(_INVISIBLE),
        max(get_terminal_size((120, 0)).columns, 40),
        initial_indent=first,
        subsequent_indent=rest,
        break_long_words=False,
        break_on_hyphens=False,
    )


def partial_notice(warehouse: Connection) -> str | None:
    if selector := read_meta(warehouse).get("selector"):
        return (
            f'Only "{selector}" was built; other tables may be old or absent until a whole refresh.'
        )
    return None


def findings(warehouse: Connection) -> Iterator[str]:
    rows = warehouse.execute(
        """
        select site_id, name, is_simulated, message
        from findings left join sites using (site_id)
        order by site_id, position, product, message
        """
    ).fetchall()
    for number, ((site_id, name, is_simulated), own) in enumerate(groupby(rows, lambda r: r[:3])):
        if number == _MOST_SITES:
            yield "\nThe table `findings` and `sunhouse report` have the other sites."
            return
        title = site_id if name == site_id else f"{site_id}: {name}"
        yield ""
        yield paragraph((title or "Across sites") + " [simulated]" * bool(is_simulated), "", "")
        yield from (paragraph(row[3]) for row in own)


def warnings(warehouse: Connection, most: int | None = _MOST_WARNINGS) -> Iterator[str]:
    rows = warehouse.execute(
        """
        select concat_ws(', ', site_id, product), message, fix from warnings
        order by topic not in ('place', 'columns', 'clock', 'units', 'sensor', 'repeat'),
            topic != 'file', topic = 'site', site_id, product, message
        """
    ).fetchall()
    if rows:
        yield "\nNeeds attention"
    for about, message, fix in rows[:most]:
        yield paragraph(f"{about}: {message}" if about else message, "  - ")
        if fix:
            yield f"      {fix.translate(_INVISIBLE)}"  # Unwrapped, so that it can be pasted.
    if most and len(rows) > most:
        yield f"  ... and {len(rows) - most} more, which `sunhouse status` lists."


def summary(warehouse: Connection) -> str:
    if notice := partial_notice(warehouse):
        return notice
    return "\n".join([*findings(warehouse), *warnings(warehouse)])
