"""Fixed-width fields as a matrix of bytes, one row a line."""

import numpy as np
import numpy.typing as npt
import pyarrow as pa

from sunhouse.flows.readers.text import Floats, Integers

Bytes = npt.NDArray[np.uint8]


def windows(text: Bytes, starts: Integers, ends: Integers, width: int) -> Bytes:
    """`width` bytes from each start; blanks where that would pass the end."""
    padded = np.append(text, np.zeros(width, np.uint8)) if len(text) < width else text
    views = np.lib.stride_tricks.sliding_window_view(padded, width)
    is_whole = (starts >= 0) & (starts + width <= ends)
    matrix = views[np.where(is_whole, starts, 0)]
    matrix[~is_whole] = ord(" ")
    return matrix


def extents(texts: pa.Array) -> tuple[Bytes, Integers, Integers]:
    """The bytes of a string array, and where each string starts and ends."""
    _, offsets, data = texts.buffers()
    edges = np.frombuffer(offsets, np.int32)[texts.offset :][: len(texts) + 1].astype(np.int64)
    return np.frombuffer(data or b"", np.uint8), edges[:-1], edges[1:]


def matrix_of(texts: pa.Array, width: int) -> Bytes:
    return windows(*extents(texts), width)


def number(matrix: Bytes, first: int, last: int, missing: int | None = None) -> Floats:
    """The signed whole number in columns `first` to `last`, from 1; NaN if there is none."""
    lead = matrix[:, first - 1]
    is_signed = (lead == ord("+")) | (lead == ord("-"))
    value = np.where(is_signed, 0, lead - np.uint8(48)).astype(np.int64)
    is_number = value < 10
    for column in range(first, last):
        digit = matrix[:, column] - np.uint8(48)
        is_number &= digit < 10
        value = value * 10 + digit
    value = np.where(lead == ord("-"), -value, value)
    return np.where(is_number & (value != missing), value, np.nan)


def text_of(matrix: Bytes, first: int, last: int) -> pa.Array:
    """Columns `first` to `last` as text; what is not ASCII becomes a question mark."""
    field = np.where(matrix[:, first - 1 : last] < 128, matrix[:, first - 1 : last], ord("?"))
    offsets = np.arange(len(field) + 1, dtype=np.int32) * (last - first + 1)
    data = np.ascontiguousarray(field, np.uint8)
    return pa.StringArray.from_buffers(len(field), pa.py_buffer(offsets), pa.py_buffer(data))
