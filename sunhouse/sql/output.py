"""A query's rows as a table for people, or as CSV or JSON for programs. All three stream."""

import json
import math
import shutil
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, time
from decimal import Decimal
from itertools import chain, islice
from typing import Any, TextIO

from rich.cells import cell_len

from sunhouse.export.csv_text import write_csv

Row = Sequence[Any]

_BATCH_ROWS = 2048
_SCREEN_ROWS = 100
_SIGNIFICANT_DIGITS = 6
# A value must not be able to move the cursor or recolour the terminal.
_VISIBLE = {code: repr(chr(code))[1:-1] for code in (*range(32), *range(127, 160))}


@dataclass(frozen=True)
class Result:
    names: list[str]
    types: list[str]
    fetch: Callable[[int], Sequence[Row]]

    def rows(self) -> Iterator[Row]:
        singles = {n for n, sql_type in enumerate(self.types) if sql_type == "FLOAT"}
        while batch := self.fetch(_BATCH_ROWS):
            for row in batch:
                yield _as_stored(row, singles) if singles else row


def _as_stored(row: Row, singles: set[int]) -> Row:
    """A four-byte 0.1 reaches Python as 0.10000000149011612."""
    import numpy as np

    return [
        float(str(np.float32(value))) if n in singles and value is not None else value
        for n, value in enumerate(row)
    ]


def write_result(result: Result, format_name: str, out: TextIO) -> None:
    rows = result.rows()
    first = list(islice(rows, _BATCH_ROWS))  # So that most failures come before any output.
    FORMATS[format_name](result.names, chain(first, rows), out)


def _plain(value: Any) -> Any:
    """`value` in JSON's types."""
    match value:
        case None | bool() | int() | str():
            return value
        case float():
            return value if math.isfinite(value) else None
        case Decimal():
            return int(value) if value.as_tuple().exponent == 0 else float(value)
        case date() | time():
            return value.isoformat()
        case bytes():
            return value.hex()
        case dict():
            return {str(_plain(key)): _plain(item) for key, item in value.items()}
        case list() | tuple():
            return [_plain(item) for item in value]
    return str(value)


def _flat(value: Any) -> Any:
    """Lists and structs as JSON text."""
    if isinstance(value, list | tuple | dict):
        return json.dumps(_plain(value), ensure_ascii=False)
    return value.hex() if isinstance(value, bytes) else value


def _write_csv(names: list[str], rows: Iterator[Row], out: TextIO) -> None:
    write_csv(out, names, ([_flat(value) for value in row] for row in rows))


def _write_json(names: list[str], rows: Iterator[Row], out: TextIO) -> None:
    keys: list[str] = []
    for name in names:
        spares = (f"{name}_{n}" for n in range(1, len(names) + 1))
        is_taken = name in keys
        keys.append(next(k for k in spares if k not in keys + names) if is_taken else name)
    out.write("[")
    for n, row in enumerate(rows):
        record = dict(zip(keys, map(_plain, row), strict=True))
        out.write((",\n " if n else "") + json.dumps(record, ensure_ascii=False))
    out.write("]\n")


def _shown(value: Any) -> str:
    if value is None:
        return "NULL"
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        is_long = 10**_SIGNIFICANT_DIGITS <= abs(value) < 1e15
        return f"{value:.0f}" if is_long else f"{value:.{_SIGNIFICANT_DIGITS}g}"
    return str(_flat(value)).translate(_VISIBLE)


def write_table(names: list[str], rows: Iterator[Row], out: TextIO, is_whole: bool = False) -> None:
    """On a terminal, the first rows, as records if they are too wide. Elsewhere, every row."""
    is_screen = out.isatty() and not is_whole
    first = list(islice(rows, _SCREEN_ROWS if is_screen else _BATCH_ROWS))
    header = [_shown(name) for name in names]
    cells = [[_shown(value) for value in row] for row in first]
    widths = [max(map(cell_len, column)) for column in zip(header, *cells, strict=True)]
    is_number = [
        any(type(row[n]) in (int, float, Decimal) for row in first) for n in range(len(names))
    ]

    def line(texts: Sequence[str]) -> str:
        padded = []
        for text, width, to_right in zip(texts, widths, is_number, strict=True):
            padding = " " * (width - cell_len(text))
            padded.append(padding + text if to_right else text + padding)
        return "  ".join(padded).rstrip() + "\n"

    if is_screen and cells and sum(widths) + 2 * (len(widths) - 1) > _screen_width():
        _write_records(header, cells, out)
    else:
        out.writelines(map(line, [header, ["-" * width for width in widths], *cells]))
    n_rows = len(first)
    for row in rows:
        if is_screen:
            out.write(f"(the first {n_rows} rows; --format csv, or a pipe, gives them all)\n")
            return
        out.write(line([_shown(value) for value in row]))
        n_rows += 1
    out.write(f"({n_rows:,} {'row' if n_rows == 1 else 'rows'})\n")


def _screen_width() -> int:
    return shutil.get_terminal_size().columns


def _write_records(header: list[str], cells: list[list[str]], out: TextIO) -> None:
    width = max(map(len, header))
    for number, row in enumerate(cells, start=1):
        out.write(f"-- row {number}\n")
        out.writelines(f"{name:<{width}}  {text}\n" for name, text in zip(header, row, strict=True))


FORMATS: dict[str, Callable[[list[str], Iterator[Row], TextIO], None]] = {
    "table": write_table,
    "csv": _write_csv,
    "json": _write_json,
}
