"""Turns xlsx and Parquet into CSV, so that every reader of text reads them too."""

import csv
import io
import warnings
from collections.abc import Iterator
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet as pq

from sunhouse.errors import Refusal

_MAX_COLUMNS = 2000


def sheets_as_csv(path: Path) -> Iterator[tuple[str, Iterator[bytes]]]:
    """The title and text of each visible sheet that holds anything. Row n is line n."""
    import openpyxl

    with path.open("rb") as stream:
        try:
            with warnings.catch_warnings(action="ignore", category=UserWarning):
                book = openpyxl.load_workbook(stream, read_only=True, data_only=True)
        except (KeyError, ValueError, TypeError, SyntaxError) as error:
            raise Refusal(f"the workbook is damaged ({error}). Save it again.") from None
        for sheet in book.worksheets:
            sheet.reset_dimensions()
            if sheet.sheet_state == "visible" and any(any(row) for row in sheet.values):
                yield sheet.title, _sheet_lines(sheet)


def _sheet_lines(sheet: Any) -> Iterator[bytes]:
    width = 0
    for row in sheet.values:
        cells = [_cell_text(value) for value in row[:_MAX_COLUMNS]]
        if not any(cells[1:]):
            # A title, or a whole line of text pasted into the first column.
            yield f"{''.join(cells)}\n".encode()
            continue
        width = max(width, len(cells))
        line = io.StringIO()
        csv.writer(line, lineterminator="\n").writerow(cells + [""] * (width - len(cells)))
        yield line.getvalue().encode()


def _cell_text(value: object) -> str:
    if isinstance(value, datetime) and value.year <= 1900:
        # A clock time of 24:00, which a spreadsheet holds as the first day of its calendar.
        value = value - datetime(1899, 12, 31)
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return "" if value is None else " ".join(str(value).splitlines())


def parquet_as_csv(path: Path) -> Iterator[bytes]:
    """The file's flat columns under a header. Stamps with a zone are written with their offset."""
    try:
        with pq.ParquetFile(path) as file:
            names = [f.name for f in file.schema_arrow if not pa.types.is_nested(f.type)]
            for number, batch in enumerate(file.iter_batches(columns=names)):
                text = io.BytesIO()
                pyarrow.csv.write_csv(
                    batch, text, pyarrow.csv.WriteOptions(include_header=number == 0)
                )
                yield text.getvalue()
    except (pa.ArrowException, OSError, UnicodeDecodeError) as error:
        raise Refusal(f"the Parquet file is cut short or damaged ({error}).") from None
