"""Finds a table's header from where its rows begin, and reads what the text around it says."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

from sunhouse.errors import Refusal
from sunhouse.flows.readers.intake import InputFile
from sunhouse.flows.readers.text import words_of
from sunhouse.flows.readers.text.cells import DELIMITERS, SPACES, split_line
from sunhouse.flows.readers.text.headings import column_names, header_cells
from sunhouse.flows.readers.text.sheet import Sheet, sheet_under
from sunhouse.inspection.names import is_about_time, is_station, meaning_of
from sunhouse.settings.quantities import parse_unit
from sunhouse.settings.sites import Site
from sunhouse.settings.sources import Source

DATE = (
    r"\d{1,4}[-/. ](?:\d\d?|[A-Za-z]{3,9})[-/. ]\d{2,4}|\d{4}-\d\d$|\d{4}年"
    r"|(?:[A-Z][a-z]{2,8},? ){1,2}\d\d?,? \d{4}"
)
_VALUE = re.compile(
    rf"(?:{DATE}|\d{{8}}[T:_ ]|\d\d?:\d\d)[^;|\t,]*(?:, ?\d\d?:\d\d[^;|\t,]*)?"
    r"|[+-]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][+-]?\d+)?"
)
_NO_VALUE = re.compile(r"(?i)|-+|n/?an?|null")
_MOST_HEADING_LINES = 8
_FOOTER_BYTES = 4000
_PLACE_WORDS = {
    "latitude": r"lat|latitude?|latitud|breite",
    "longitude": r"lon|long|lng|longitude?|longitud|lange",
    "elevation_m": r"elev|elevation|altitude?|altitud|hohe",
}
_NUMBER = r"([+-]?\d+(?:[.,]\d+)?) *°? *([NSEW]\b|m\b|meters\b)?"


@dataclass(frozen=True)
class Layout:
    """Where a file's table is. Lines are counted from 0."""

    file: InputFile
    delimiter: str
    header: int
    first_row: int

    def sheet(self, source: Source) -> Sheet:
        return sheet_under(self.file, source, self.header, self.delimiter, self.names)

    @cached_property
    def names(self) -> list[str]:
        return column_names(self.file, self.header, self.delimiter)

    def cells(self, index: int) -> list[str]:
        return header_cells(self.file.head[index], self.delimiter)

    @property
    def rows_start(self) -> int:
        """The byte at which the rows begin."""
        start = 0
        for _ in range(self.first_row):
            start = self.file.text.index(b"\n", start) + 1
        return start

    @cached_property
    def remarks(self) -> list[str]:
        """The lines above the header, and the notes below the last row."""
        ending = self.file.text[self.rows_start :][-_FOOTER_BYTES:].decode(errors="replace")
        notes = [line for line in ending.split("\n")[1:] if not _is_row(line, self.delimiter)]
        return [line.lstrip('# "') for line in (*self.file.head[: self.header], *notes)]

    def legend(self, name: str) -> str:
        """What a line such as `Q = Global radiation (in J/cm2)`, or `Units: Q in J/cm2`, says."""
        start = rf"(?:\d+\. +)?{re.escape(name)}(?: *[=:]|\. | {{2,}}|\t)(.*)"
        listed = rf"(?i:units?):(?:.*,)? *{re.escape(name)} in ([^,]*)"
        found = (re.match(start, line) or re.match(listed, line) for line in self.remarks)
        return next((match[1] for match in found if match), "")

    @cached_property
    def facts(self) -> list[tuple[str, str]]:
        """Keys and values: `key: value`, a row of keys over a row of values, or a first row."""
        pairs = [
            (words_of(key), value.strip(' \t;,"'))
            for line in self.remarks
            for key, value in re.findall(r"([^:=;\t]+?)[:=;\t]+([^:=]*(?::\d\d)?)$", line)
        ]
        pairs += [
            (key.lower(), value)
            for line in self.remarks
            for key, value in re.findall(r"(?i)\b(latitude|longitude)[ :=,]+(\S+ ?[NSEW]?\b)", line)
        ]
        block = [self.cells(n) for n in range(self.header)]
        pairs += [(words_of(cells[0]), cells[1]) for cells in block if len(cells) == 2]
        for keys in range(self.header - 1):
            pairs += zip(map(words_of, self.cells(keys)), self.cells(keys + 1), strict=False)
        names = map(words_of, self.names)
        return [
            *pairs,
            *(
                (name, value)
                for name, value in zip(names, self.cells(self.first_row), strict=False)
                if is_station(name) or name in ("lat", "latitude", "lon", "long", "longitude")
            ),
        ]

    @cached_property
    def place(self) -> Site:
        """Coordinates, if the file gives both in decimal degrees."""
        found = {key: next(self._numbers(words), None) for key, words in _PLACE_WORDS.items()}
        north, east, height = found.values()
        if north is None or east is None or abs(north) > 90 or not -180 <= east <= 360:
            return Site()
        is_height = height is not None and -500 <= height <= 9000
        return Site(latitude=north, longitude=east, elevation_m=height if is_height else None)

    def _numbers(self, words: str) -> Iterator[float]:
        for key, value in self.facts:
            is_named = re.match(rf"(?:station |site )?(?:{words})\b(?!.*\b(?:ft|feet|west))", key)
            if is_named and (found := re.fullmatch(_NUMBER, value)):
                number = float(found[1].replace(",", "."))
                yield -abs(number) if found[2] in ("S", "W") else number

    @property
    def station(self) -> tuple[object, ...]:
        """Whatever tells this file's station from others; empty if nothing does."""
        logger = self.cells(0)[1:2] if self.cells(0)[:1] == ["TOA5"] else []
        named = [value for key, value in self.facts if is_station(key)]
        place = [] if self.place.latitude is None else [self.place.latitude, self.place.longitude]
        return (*logger, *named, *place)

    @property
    def heading(self) -> tuple[object, ...]:
        """Equal for files that one source can describe."""
        rows = (tuple(self.cells(n)) for n in range(self.header, self.first_row))
        return self.delimiter, *filter(None, rows)


def _is_row(line: str, delimiter: str) -> bool:
    if line.startswith("#") or (delimiter != SPACES and delimiter not in line):
        return False
    filled = [cell for cell in split_line(line, delimiter) if not _NO_VALUE.fullmatch(cell)]
    values = [cell for cell in filled if _VALUE.fullmatch(cell)]
    has_date = delimiter != SPACES and any(re.match(DATE, cell) for cell in filled[:4])
    return bool(values) and (len(values) >= len(filled) / 2 or (has_date and len(values) > 1))


def _longest_run(lines: list[str], delimiter: str) -> list[int]:
    filled = [n for n, line in enumerate(lines) if line.strip(' \t,;|"')]
    runs = groupby(filled, lambda n: _is_row(lines[n], delimiter))
    return max((list(run) for is_row, run in runs if is_row), key=len, default=[])


def find_layout(file: InputFile) -> Layout:
    """The header is a line of words, as wide as the rows, that stands just above them."""
    lines = file.head[:-1]  # The last may be cut short.
    runs = {delimiter: _longest_run(lines, delimiter) for delimiter in DELIMITERS}
    longest = max(map(len, runs.values()))
    if file.is_json or not longest:
        raise Refusal("it is no format that Sunhouse knows, and holds no table of numbers.")
    for delimiter, run in runs.items():
        if len(run) >= longest / 2 and (layout := _headed(file, delimiter, run)):
            return layout
    raise Refusal(
        "it is no format that Sunhouse knows, and no line above its rows names the columns. "
        "Add a header row with a name for each."
    )


def _headed(file: InputFile, delimiter: str, run: list[int]) -> Layout | None:
    widths = sorted(len(header_cells(file.head[n], delimiter)) for n in run)
    width, candidates = widths[len(widths) // 2], []
    # A damaged row may have cut the run, so rows above it are passed over.
    above = {n: cells for n in range(run[0]) if (cells := header_cells(file.head[n], delimiter))}
    rows = [n for n in above if _is_row(file.head[n], delimiter)]
    for index in [n for n in above if n not in rows][-_MOST_HEADING_LINES:]:
        cells = column_names(file, index, delimiter)
        words = {cell for cell in cells if re.search(r"[^\W\d]", cell) and not parse_unit(cell)}
        if len(cells) >= max(2, width * 0.6) and len(words) >= len(set(cells) - {""}) / 2:
            # A block about the station, or a comment, may be as wide and as wordy as the header.
            rank = (
                any(map(is_about_time, cells)) or len(cells) > len(above[index]),
                -max(width - len(cells), len(cells) - widths[-1] - 1, 0),
                any(meaning_of(cell) not in (None, "other") for cell in cells),
                not any(map(_VALUE.fullmatch, (c for n in above if n > index for c in above[n]))),
                min(len(words), width),
                not file.head[index].startswith("#"),
            )
            candidates.append((rank, -index))
    if not candidates:
        return None
    header = -max(candidates)[-1]
    return Layout(file, delimiter, header, next((n for n in rows if n > header), run[0]))
