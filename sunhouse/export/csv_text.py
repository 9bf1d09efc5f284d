"""CSV that is safe to open in a spreadsheet."""

import csv
import re
from collections.abc import Iterable, Sequence
from typing import TextIO

# Spreadsheets skip blanks before a formula, and some accept the full-width signs.
_FORMULA = re.compile(r"[\t\r\n]|\s*[=+\-@\uff1d\uff0b\uff0d\uff20]")
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")


def neutralised(value: object) -> object:
    """Text that a spreadsheet would run gains a leading apostrophe; all else is unchanged."""
    if isinstance(value, str) and _FORMULA.match(value) and not _NUMBER.fullmatch(value):
        return f"'{value}"
    return value


def write_csv(stream: TextIO, names: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Write a header and rows, with None as an empty field. Open files with `newline=""`."""
    writer = csv.writer(stream, lineterminator="\n")
    writer.writerow(map(neutralised, names))
    writer.writerows(map(neutralised, row) for row in rows)


def header_text(text: str) -> str:
    """For a header that programs split at commas, quoted or not, and show with any apostrophe."""
    plain = " ".join(re.sub(r'[,"]', " ", text).split())
    while _FORMULA.match(plain) and not _NUMBER.fullmatch(plain):
        plain = plain[1:].lstrip()
    return plain


def header_notes(sentences: Iterable[str]) -> str:
    return header_text(" ".join(sentences).replace(",", ";"))
