"""Line breaks within quoted cells."""

import re

import numpy as np

_MOST_LINES = 50
_CELL = rb'(?: *+"(?:[^"]++|"")*+" *+|[^"\n%b]*+)'
_RECORDS = {
    mark: re.compile(rb"%b(?:[%b]%b)++\n" % (_CELL % mark, mark, _CELL % mark))
    for mark in (b"\t", b";", b",", b"|")
}
_QUOTED = re.compile(rb'"[^"]*"')


def with_whole_records(text: bytes) -> bytes:
    """Each record on one line. Blank lines follow it, so that the others keep their numbers."""
    if b'"' not in text:
        return text
    data = np.frombuffer(text, np.uint8)
    ends = np.flatnonzero(data == ord("\n")) + 1
    n_quotes = np.diff(np.searchsorted(np.flatnonzero(data == ord('"')), ends), prepend=0)
    pieces, done = [], 0
    for line in np.flatnonzero(n_quotes % 2).tolist():
        start = int(ends[line - 1]) if line else 0
        limit = int(ends[min(line + _MOST_LINES, len(ends) - 1)])
        if start >= done and (record := _record_at(text, start, limit)):
            pieces += [text[done:start], record[:-1].replace(b"\n", b" ")]
            pieces.append(b"\n" * record.count(b"\n"))
            done = start + len(record)
    return b"".join([*pieces, text[done:]])


def _record_at(text: bytes, start: int, limit: int) -> bytes | None:
    """Two stray quotes can look like one cell, but what they enclose looks like rows."""
    for mark, pattern in _RECORDS.items():
        if found := pattern.match(text, start, limit):
            first, *middle, last = (line.count(mark) for line in found[0][:-1].split(b"\n"))
            n_marks = _QUOTED.sub(b"", found[0]).count(mark)
            before = text[text.rfind(b"\n", 0, max(start - 1, 0)) + 1 : start]
            are_rows = first == last == before.count(mark) or max(middle, default=0) >= n_marks
            return None if are_rows else found[0]
    return None
