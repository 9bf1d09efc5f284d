"""Finds the cells of delimited text.

CSV libraries stop at a ragged row or lose its line number, and let one stray quote swallow the
rest of the file. Here a fault stays within its line.
"""

import csv
import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import numpy.typing as npt
import pyarrow as pa
import pyarrow.compute as pc

from sunhouse.flows.readers.text import Integers
from sunhouse.flows.readers.text.decoding import slices

SPACES = " "
"""As a delimiter: any run of spaces and tabs."""
DELIMITERS = ("\t", ";", ",", "|", SPACES)

_PADDING = " \t\"'"
_NEWLINE, _QUOTE = b'\n"'


def split_line(line: str, delimiter: str) -> list[str]:
    """The trimmed cells of one line."""
    if delimiter == SPACES:
        cells = re.findall(r'"[^"]*"|\S+', line)
    else:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    return [cell.strip(_PADDING) for cell in cells]


def delimiter_of(lines: list[str], n_cells: int = 2) -> str:
    """The first delimiter that parts most of the lines into at least `n_cells`."""
    filled = [line for line in lines if line.strip()]
    for delimiter in DELIMITERS[:-1]:
        if sum(line.count(delimiter) >= n_cells - 1 for line in filled) > len(filled) / 2:
            return delimiter
    return SPACES


@dataclass(frozen=True)
class Cells:
    """Where each cell of a text starts and ends. Rows are lines, counted from 0."""

    text: bytes
    delimiter: str
    line_ends: Integers
    starts: Integers
    ends: Integers
    firsts: Integers
    """Each row's first cell."""
    widths: Integers
    """Each row's number of cells."""

    def column(self, index: int, rows: Integers) -> pa.Array:
        """Trimmed text; null where the cell is empty or the row ends before it."""
        if not len(self.starts):
            return pa.nulls(len(rows), pa.string())
        starts, ends = self._bounds(index, rows)
        texts = slices(self.text, starts, ends, absent=starts == ends)
        data = np.frombuffer(self.text, np.uint8)
        if holds_any(texts, _PADDING) and any(
            _holds(data.take(at), _PADDING) for at in (starts, ends - 1)
        ):
            texts = pc.ascii_trim(texts, _PADDING)
            texts = pc.if_else(pc.equal(texts, ""), None, texts)
        return texts

    def _bounds(self, index: int, rows: Integers) -> tuple[Integers, Integers]:
        if len(rows) and rows[-1] - rows[0] == len(rows) - 1 and rows[0] >= self._even_from:
            width, first = self.widths[-1], self.firsts[rows[0]] + index
            if 0 <= index < width:
                cells = slice(first, first + width * len(rows), width)
                return self.starts[cells].copy(), self.ends[cells].copy()
        widths = self.widths[rows]
        places = np.minimum(self.firsts[rows] + np.minimum(index, widths), len(self.ends) - 1)
        starts = self.starts[places]
        return starts, np.where(index < widths, self.ends[places], starts)

    @cached_property
    def _even_from(self) -> int:
        """The row from which all are of one width, so that a column is a plain stride."""
        return int(np.flatnonzero(self.widths != self.widths[-1]).max(initial=-1)) + 1

    def lines(self, rows: Integers) -> pa.Array:
        starts = np.where(rows > 0, self.line_ends[rows - 1] + 1, 0)
        return slices(self.text, starts, self.line_ends[rows])


def holds_any(column: pa.Array, marks: str) -> bool:
    """Whether any cell of a whole `Cells.column` has one of these ASCII characters."""
    return _holds(column.buffers()[2], marks)


def _holds(characters: pa.Buffer | None, marks: str) -> bool:
    text = b"" if characters is None else bytes(characters)
    return any(mark in text for mark in marks.encode())


def split_text(text: bytes, delimiter: str) -> Cells:
    """Split text that ends with a line feed."""
    data = np.frombuffer(text, np.uint8)
    if delimiter == SPACES:
        line_ends = np.flatnonzero(data == _NEWLINE)
        is_gap = data <= ord(" ")
        if _QUOTE in text:
            gaps = np.flatnonzero(is_gap)
            is_gap[gaps[_is_quoted(data, gaps, line_ends)]] = False
        edges = np.flatnonzero(np.diff(is_gap, prepend=True))
        starts, ends = edges[0::2], edges[1::2]
        n_through = np.searchsorted(starts, line_ends)
    else:
        ends = np.flatnonzero((data == ord(delimiter)) | (data == _NEWLINE))
        if _QUOTE in text:
            ends = ends[~_is_quoted(data, ends, ends[data[ends] == _NEWLINE])]
        lasts = np.flatnonzero(data.take(ends) == _NEWLINE)
        n_through, line_ends, ends = lasts + 1, ends.take(lasts), ends.astype(np.int32)
        starts = np.append(np.int32(0), ends[:-1] + 1)
    firsts = np.append(0, n_through[:-1])
    return Cells(text, delimiter, line_ends, starts, ends, firsts, n_through - firsts)


def _is_quoted(
    data: npt.NDArray[np.uint8], places: Integers, line_ends: Integers
) -> npt.NDArray[np.bool_]:
    """Whether each place lies between quotes. A quote without a partner on its line is text."""
    quotes = np.flatnonzero(data == _QUOTE)
    n_through = np.searchsorted(quotes, line_ends)
    is_odd = np.diff(n_through, prepend=0) % 2 == 1
    paired = np.delete(quotes, n_through[is_odd] - 1)
    is_quoted: npt.NDArray[np.bool_] = np.searchsorted(paired, places) % 2 == 1
    return is_quoted


def split_fixed(text: bytes, fields: list[tuple[int, int]]) -> Cells:
    """Split by the first and last column of each field, counted from 1 and in rising order."""
    if not text.isascii():
        text = text.decode().encode("ascii", errors="replace")
    line_ends = np.flatnonzero(np.frombuffer(text, np.uint8) == _NEWLINE)
    line_starts = np.append(0, line_ends[:-1] + 1)
    firsts, lasts = np.array(fields).T
    starts, ends = (
        np.minimum(line_starts[:, None] + columns, line_ends[:, None]).ravel()
        for columns in (firsts - 1, lasts)
    )
    widths = np.full(len(line_ends), len(fields))
    return Cells(text, SPACES, line_ends, starts, ends, np.cumsum(widths) - widths, widths)
