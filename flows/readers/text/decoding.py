"""From stored bytes to UTF-8 lines."""

import codecs
import re
import unicodedata

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from sunhouse.errors import Refusal
from sunhouse.flows.readers.text import Integers, Mask
from sunhouse.flows.readers.text.quotes import with_whole_records

MAX_LINE_BYTES = 1_000_000

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_BINARY_STARTS = (b"\x89HDF", b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x0e\x03\x13\x01", b"%PDF")
_CONTROLS = bytes([*range(1, 9), *range(14, 26), *range(28, 32)])
_JSON_START = re.compile(rb'\s*(\{\s*"|\[\s*[\[{])')
_FULL_WIDTH = re.compile("[\uff08\uff09\uff0d-\uff1a\uff21-\uff3a\uff41-\uff5a]+")
_LOST = "\N{REPLACEMENT CHARACTER}".encode()


def _marked_encoding(start: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if start.startswith(mark):
            return encoding
    even, odd = start[:512:2].count(0), start[1:512:2].count(0)
    if max(even, odd) > len(start[:512]) / 3 and min(even, odd) < max(even, odd) / 10:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def is_binary(start: bytes) -> bool:
    if start.startswith((*_BINARY_STARTS, b"\xd0\xcf\x11\xe0")):
        return True
    n_controls = len(start) - len(start.translate(None, _CONTROLS))
    return n_controls > max(2, len(start) / 50) and not _marked_encoding(start)


def looks_like_json(text: bytes) -> bool:
    return bool(_JSON_START.match(text))


def clean_text(data: bytes, encoding: str | None = None) -> bytes:
    """UTF-8 in which every line ends with a line feed, and no quoted cell spans lines."""
    encoding = _marked_encoding(data) or encoding
    if encoding or not data.isascii():
        text = data.decode(encoding, errors="replace") if encoding else _unmarked(data)
        text = text.replace("\ufeff", "").replace("\u200b", "").replace("\N{MINUS SIGN}", "-")
        text = _FULL_WIDTH.sub(lambda run: unicodedata.normalize("NFKC", run[0]), text)
        data = text.replace("\xa0", " ").replace("\u202f", " ").encode()
    if b"\r" in data:
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if b"\0" in data:
        data = re.sub(rb"\0+", _without_nuls, data)
    data = data.removesuffix(b"\x1a")
    data = data if data.endswith(b"\n") else data + b"\n"
    if looks_like_json(data):
        return data
    _check_line_lengths(data)
    return with_whole_records(data)


def _unmarked(data: bytes) -> str:
    """UTF-8 wherever the bytes are that; Western European where they are not."""
    try:
        return data.decode()
    except UnicodeDecodeError:
        if data.decode(errors="ignore").isascii():
            return data.decode("cp1252", errors="replace")
    return re.sub(
        "[\udc80-\udcff]+",
        lambda run: run[0].encode(errors="surrogateescape").decode("cp1252", errors="replace"),
        data.decode(errors="surrogateescape"),
    )


def _without_nuls(run: re.Match[bytes]) -> bytes:
    """Padding goes. Within a value they leave a mark, lest its two ends read as one number."""
    before = run.string[max(run.start() - 1, 0) : run.start()]
    after = run.string[run.end() : run.end() + 1]
    return _LOST if before.strip() and after.strip() else b""


def _check_line_lengths(data: bytes) -> None:
    start = 0
    while start + MAX_LINE_BYTES < len(data):
        end = data.rfind(b"\n", start, start + MAX_LINE_BYTES + 1)
        if end < 0:
            cause = f"the line is over {MAX_LINE_BYTES:,} bytes long, so this is no table."
            raise Refusal(cause, data.count(b"\n", 0, start) + 1)
        start = end + 1


def slices(text: bytes, starts: Integers, ends: Integers, absent: Mask | None = None) -> pa.Array:
    """`text[start:end]` for ranges in rising order, or null where `absent`."""
    if not len(starts):
        return pa.array([], pa.string())
    # Seen as one array, the text alternates between the ranges and what lies between them.
    offsets = np.empty(2 * len(starts), np.int32)
    offsets[0::2], offsets[1::2] = starts, ends
    pieces = pa.StringArray.from_buffers(
        len(offsets) - 1, pa.py_buffer(offsets), pa.py_buffer(text)
    )
    wanted = np.arange(0, len(offsets), 2, dtype=np.int32)
    mask = absent if absent is not None and absent.any() else None
    return pc.take(pieces, pa.array(wanted, mask=mask), boundscheck=False)
