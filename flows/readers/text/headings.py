"""The names of a table's columns, where its header alone does not give each one its own."""

import re
from collections import Counter
from itertools import pairwise, takewhile

from sunhouse.flows.readers.intake import InputFile
from sunhouse.flows.readers.text import words_of
from sunhouse.flows.readers.text.cells import split_line
from sunhouse.settings.quantities import parse_unit

_MOST_LINES = 24
_DATE = r"\d{1,4}[-/.]\d\d?[-/.]\d"
_COUNTER = r"id|n|no|nr|num|number|index|idx|row|record|rec"
_TIME = r"time|date|stamp|datum|fecha|zeit|\butc\b"


def header_cells(line: str, delimiter: str) -> list[str]:
    """The cells of a line that may be a comment, without the empty ones at its end."""
    cells = split_line(line.removeprefix("#").lstrip(" "), delimiter)
    while cells and not cells[-1]:
        cells.pop()
    return cells


def column_names(file: InputFile, index: int, delimiter: str) -> list[str]:
    """The names that the header `file.head[index]` gives.

    R leaves the name of its first column out, and that becomes "". Columns that share a name gain
    the labels under it, so that a value stays `GHI` and its flag becomes `GHI quality`.
    """
    names = header_cells(file.head[index], delimiter)
    lines = file.head[index + 1 : -1][:_MOST_LINES]
    below = [split_line(line, delimiter) for line in lines if line.strip() and line[0] != "#"]
    labels = list(takewhile(lambda row: not any(re.match(r"[+-]?\d", c) for c in row), below))
    counts = Counter(names)
    names = [
        _labelled(name, [cell for row in labels for cell in row[n : n + 1]])
        if name and counts[name] > 1
        else name
        for n, name in enumerate(names)
    ]
    return ["", *names] if _has_row_names(names, below[len(labels) :]) else names


def _labelled(name: str, under: list[str]) -> str:
    return " ".join([name, *(cell for cell in under if cell and not parse_unit(cell))])


def _has_row_names(names: list[str], rows: list[list[str]]) -> bool:
    """Each row has one cell too many, and starts with a number or a date that has no heading.

    A decimal comma between commas adds a cell too, but then the header does name the first column.
    """
    if not (names and names[0] and rows) or any(len(row) != len(names) + 1 for row in rows):
        return False
    firsts = [row[0] for row in rows]
    if not any(row[-1] for row in rows):
        return False
    if all(re.fullmatch(r"\d{1,7}", first) for first in firsts):
        is_rising = all(int(one) < int(other) for one, other in pairwise(firsts))
        return is_rising and not re.fullmatch(_COUNTER, words_of(names[0]))
    is_named = any(re.search(_TIME, words_of(name)) for name in names)
    return not is_named and all(re.match(_DATE, first) for first in firsts)
