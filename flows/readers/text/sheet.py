"""A table within a text file: its header, its rows, and the rows that had to be rejected."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from sunhouse.errors import Refusal
from sunhouse.flows.readers.intake import InputFile, Unrecognised
from sunhouse.flows.readers.text import Floats, Integers, Mask, commonest, key_of
from sunhouse.flows.readers.text.cells import (
    DELIMITERS,
    SPACES,
    Cells,
    delimiter_of,
    holds_any,
    split_text,
)
from sunhouse.flows.readers.text.headings import column_names, header_cells
from sunhouse.flows.readers.text.numbers import (
    could_be_thousands,
    decimal_mark,
    matches,
    own_decimal_mark,
    parse_numbers,
)
from sunhouse.flows.shapes.rejects import Rejects
from sunhouse.settings.sources import Source

Column = int | str
"""A position from 0, or a name."""

_BRACKETED_END = re.compile(r"\s*[(\[].*[)\]]\s*$")
_LONGEST_QUOTED = 200


def positions_of(name: str, names: Sequence[str]) -> list[int]:
    """Where `name` is: as spelled, else without case and punctuation, else without a unit."""
    key = key_of(name)
    return (
        [n for n, other in enumerate(names) if other == name]
        or [n for n, other in enumerate(names) if key and key_of(other) == key]
        or [n for n, other in enumerate(names) if key and key_of(bare(other)) == key]
    )


def bare(name: str) -> str:
    """`GHI (W/m2)` as `GHI`."""
    return _BRACKETED_END.sub("", name)


@dataclass
class Sheet:
    """Columns are read for the rows that remain, so drop rows before reading values."""

    cells: Cells
    names: list[str]
    rows: Integers
    source: Source
    header_line: int | None = None
    rejects: list[Rejects] = field(default_factory=list)
    """For the reader to yield, once it has read its columns."""

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def lines(self) -> Integers:
        """Each row's line number, from 1."""
        return self.rows + 1

    def find(self, *names: str) -> int | None:
        """The position of the first of the names that the header has."""
        for name in names:
            if found := positions_of(name, self.names):
                first = self.texts(found[0]) if found[1:] else None
                if any(not self.texts(other).equals(first) for other in found[1:]):
                    cause = f'{len(found)} columns are named "{name}". Rename all but one.'
                    raise Refusal(cause, self.header_line)
                return found[0]
        return None

    def position(self, column: Column) -> int:
        found = column if isinstance(column, int) else self.find(column)
        if found is None:
            raise Refusal(_no_column(str(column), self.names), self.header_line)
        return found

    def name_of(self, column: Column) -> str:
        index = self.position(column)
        return "".join(self.names[index : index + 1]) or f"field {index + 1}"

    def texts(self, column: Column) -> pa.Array:
        """Trimmed text; null where the cell is empty."""
        return self.cells.column(self.position(column), self.rows)

    def numbers(self, column: Column, missing: Sequence[float | str] = ()) -> Floats:
        """NaN for no value. A cell that is no number is NaN too, and is noted in `rejects`."""
        texts, name = self.texts(column), self.name_of(column)
        missing = [*missing, *self.source.missing]
        values, unreadable = parse_numbers(texts, self._mark_for(texts), missing)
        if unreadable.any():
            culprits = texts.filter(unreadable)
            if len(culprits.unique()) > max(5, len(texts.unique()) / 2) or unreadable.all():
                raise Refusal(
                    f'{name} holds "{culprits[0]}", which is not a number. Check the column, or '
                    "list the text under missing.",
                    int(self.lines[unreadable][0]),
                )
            self._reject(f"{name} is not a number", self.rows[unreadable], culprits)
        return values

    def quiet_numbers(self, column: Column) -> Floats:
        """NaN for whatever is no number, with no note of it."""
        return parse_numbers(self.texts(column), self.decimal or ".")[0]

    def optional_texts(self, *names: str) -> pa.Array:
        """The first of the named columns that the sheet has; else nulls."""
        found = self.find(*names)
        return pa.nulls(len(self), pa.string()) if found is None else self.texts(found)

    def optional_numbers(self, *names: str) -> Floats:
        """As `optional_texts`, with NaN for whatever is no number."""
        if self.find(*names) is None:
            return np.full(len(self), np.nan)
        return parse_numbers(self.optional_texts(*names), self.decimal or ".", ["M"])[0]

    def drop(self, which: Mask, cause: str | None = None) -> None:
        """Leave rows out: as rejects if there is a cause, else as rows that were never data."""
        if which.any():
            if cause:
                self._reject(cause, self.rows[which], self.cells.lines(self.rows[which]))
            self.rows = self.rows[~which]

    def below_header(self, column: Column) -> list[str]:
        """The column's cells between the header and the first row, where units are given."""
        if self.header_line is None or not len(self):
            return []
        rows = np.arange(self.header_line, min(self.rows[0], self.header_line + 5))
        return list(self.cells.column(self.position(column), rows).drop_null().to_pylist())

    @cached_property
    def decimal(self) -> str | None:
        """The decimal mark, if the settings or the file's numbers settle it."""
        start = self.cells.line_ends[self.header_line - 1] if self.header_line else 0
        return self.source.decimal or decimal_mark(self.cells.text[start:], self.cells.delimiter)

    def _mark_for(self, texts: pa.Array) -> str:
        if self.source.decimal:
            return self.source.decimal
        if self.decimal == "." and not holds_any(texts, ","):
            return "."
        # A column's own numbers outrank the others', which may be times such as 10.30.
        if mark := own_decimal_mark(texts) or self.decimal:
            return mark
        for mark in ",." if self.cells.delimiter == ";" else ",":
            if (is_unclear := could_be_thousands(texts, mark)).any():
                raise Refusal(
                    f'the "{mark}" in "{texts.filter(is_unclear)[0]}" may mark decimals or '
                    'thousands. Set decimal = "." or decimal = "," for this source.',
                    int(self.lines[is_unclear][0]),
                )
        return "."

    def _reject(self, cause: str, rows: Integers, texts: pa.Array) -> None:
        shortened = pc.utf8_slice_codeunits(texts, 0, _LONGEST_QUOTED)
        self.rejects.append(Rejects(cause, rows + 1, shortened))


def _no_column(name: str, names: Sequence[str]) -> str:
    nearest = get_close_matches(name, names, n=1)
    listed = ", ".join(other[:40] for other in names[:30] if other)
    hint = f'Did you mean "{nearest[0]}"?' if nearest else f"The header has {listed}."
    return f'there is no column "{name}". {hint}'


def find_header(file: InputFile, is_header: Callable[[list[str]], bool]) -> tuple[int, str] | None:
    """The index in `file.head` of the line whose cells pass the test, and its delimiter."""
    return _first_line(file, lambda index, mark: is_header(header_cells(file.head[index], mark)))


def _first_line(
    file: InputFile, is_header: Callable[[int, str], bool], delimiters: Sequence[str] = DELIMITERS
) -> tuple[int, str] | None:
    for index, line in enumerate(file.head):
        for delimiter in delimiters:
            if delimiter in line and is_header(index, delimiter):
                # A title can hold the same words as the header, but no rows of its width follow.
                below = [row for row in file.head[index + 1 : index + 40] if row.strip()]
                if delimiter != SPACES or delimiter_of(below, 3) == SPACES:
                    return index, delimiter
    return None


def read_sheet(file: InputFile, source: Source, *required: str) -> Sheet:
    """The table under the first line that has all the required names."""
    found = find_header(file, lambda names: all(positions_of(name, names) for name in required))
    if found is None:
        raise _no_header(file, required)
    return sheet_under(file, source, *found)


def described_sheet(file: InputFile, source: Source, *required: str) -> Sheet:
    """As `read_sheet`, for a user's own table, whose columns go by their `column_names`."""

    def is_header(index: int, delimiter: str) -> bool:
        names = column_names(file, index, delimiter)
        return all(positions_of(name, names) for name in required)

    # Spaces come last, since a sentence above the table may hold every name.
    marks = [mark for mark in DELIMITERS if mark != SPACES]
    if found := _first_line(file, is_header, marks) or _first_line(file, is_header, [SPACES]):
        return sheet_under(file, source, *found, column_names(file, *found))
    return read_sheet(file, source, *required)


def sheet_under(
    file: InputFile, source: Source, index: int, delimiter: str, names: list[str] | None = None
) -> Sheet:
    """The table whose header is `file.head[index]`. `names` replace that line's own."""
    cells = split_text(file.text, delimiter)
    names = names or header_cells(file.head[index], delimiter)
    sheet = Sheet(cells, names, np.arange(index + 1, len(cells.widths)), source, index + 1)
    _drop_ragged(sheet, len(names))
    return sheet


def read_headerless(
    file: InputFile, source: Source, names: Sequence[str], skip: int = 0, delimiter: str = ""
) -> Sheet:
    """The rows after the first `skip` lines. `names` are for the leading columns."""
    cells = split_text(file.text, delimiter or delimiter_of(file.head[skip:], len(names)))
    sheet = Sheet(cells, list(names), np.arange(skip, len(cells.widths)), source)
    _drop_ragged(sheet, None)
    return sheet


def sheet_of_records(
    names: Sequence[str], records: Iterable[Sequence[object]], source: Source
) -> Sheet:
    """Records, as from JSON. Their "lines" are their numbers."""
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(records)
    cells = split_text(text.getvalue().encode() or b"\n", ",")
    return Sheet(cells, list(names), np.arange(len(cells.widths)), source)


def _no_header(file: InputFile, required: Sequence[str]) -> Refusal:
    if not file.text.strip():
        return Unrecognised("it is empty.")
    candidates = [
        (sum(bool(positions_of(name, names)) for name in required), len(names) > 1, -index, names)
        for index, line in enumerate(file.head[:50])
        for names in (header_cells(line, mark) for mark in DELIMITERS if mark != SPACES)
    ]
    n_found, _, index, names = max(candidates)
    absent = next((name for name in required if not positions_of(name, names)), required[0])
    # What has some of the columns is data, and must not be passed over like a read-me.
    return (Refusal if n_found else Unrecognised)(_no_column(absent, names), 1 - index)


def _drop_ragged(sheet: Sheet, n_names: int | None) -> None:
    """A row that lost or gained a cell would put its values under the wrong names."""
    cells = sheet.cells
    body = cells.line_ends[sheet.rows[0] - 1] if len(sheet) and sheet.rows[0] else 0
    if cells.text.find(b"#", body) >= 0:
        sheet.drop(matches(cells.lines(sheet.rows), r'^"?#($|[^N])'))
    widths = cells.widths[sheet.rows]
    if not len(sheet) or (widths == (n_names or widths[0])).all():
        return
    sheet.drop(matches(cells.lines(sheet.rows), r'^[\s,;|"]*$'))
    is_data = matches(cells.lines(sheet.rows), r"\d.*\d")
    if not is_data.any():
        return
    widths = cells.widths[sheet.rows]
    usual = commonest(widths[is_data])
    full = n_names or usual
    is_long = widths > full
    if is_long.any() and cells.delimiter != SPACES:
        padded = np.flatnonzero(is_long)
        pattern = rf'(?P<tail>(?:[{cells.delimiter}] *(?:"")?)*)$'
        tails = pc.extract_regex(cells.lines(sheet.rows[padded]), pattern).field("tail")
        n_empty = pc.count_substring(tails, cells.delimiter).to_numpy()
        is_long[padded] = (widths[padded] - n_empty > full) | (full <= usual < widths[padded])
    if (is_long & is_data).sum() > max(is_data.sum() / 2, 1):
        raise Refusal(
            f"rows have {usual} fields but the header has {full}. Name every column; a value that "
            "holds the delimiter must be in quotes.",
            int(sheet.lines[is_long & is_data][0]),
        )
    # Some programs leave off empty cells at the end of a row; then short rows are common.
    is_common = np.bincount(widths)[widths] >= max(3, len(widths) / 10)
    is_short = (widths < min(full, usual)) & ~(is_common & (cells.delimiter != SPACES))
    is_note = ~matches(cells.lines(sheet.rows), r"^\W*\d")
    whole = np.flatnonzero(~is_long & ~is_short & is_data)
    if len(whole):
        is_note[whole[0] : whole[-1]] &= ~is_data[whole[0] : whole[-1]]
    ragged = is_long | is_short
    sheet.drop(ragged & is_note)
    sheet.drop(ragged[~(ragged & is_note)], f"the row does not have {min(full, usual)} fields")
