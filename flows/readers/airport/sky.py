"""Turns each format's cloud and weather codes into the words of the report shape."""

from collections.abc import Sequence
from enum import IntEnum
from functools import cache

import numpy as np
import numpy.typing as npt
import pyarrow as pa
import pyarrow.compute as pc

from sunhouse.flows.shapes.reports import Floats, Indices

Mask = npt.NDArray[np.bool_]


class Amount(IntEnum):
    """A layer's amount, numbered as in ISD's GD groups."""

    NONE = -1
    CLEAR = 0
    FEW = 1
    SCATTERED = 2
    BROKEN = 3
    OVERCAST = 4
    OBSCURED = 5
    UNKNOWN = 6


class Mark(IntEnum):
    NONE = 0
    THIN = 1
    PARTIAL = 2
    ZERO = 3


_WORDS = ("FEW", "SCT", "BKN", "OVC", "OBS", "///")
_NO_BASE = 700
_BASES = [*(f"{base:03d}" for base in range(_NO_BASE)), "///"]
_UNLIMITED, _CIRROFORM = _NO_BASE, _NO_BASE + 1
_METRES_IN_100_FT = 30.48

# Cover codes 0-8 are oktas, 9 is obscured and 10 partly so; 11-19 are thin, plain and dark amounts.
_COVER_AMOUNTS = np.array([0, 1, 1, 2, 2, 3, 3, 3, 4, 5, 6, 2, 2, 2, 3, 3, 3, 4, 4, 4, -1])
_COVER_MARKS = np.array([0] * 10 + [Mark.PARTIAL] + [Mark.THIN, 0, 0] * 3 + [0])

# WMO code tables 4677 (observers) and 4680 (instruments), as far as they bear on sunshine.
_MANUAL_WEATHER = {
    "HZ": range(4, 7), "BR": range(10, 13), "TS": [17], "FG": range(41, 50), "DZ": range(50, 58),
    "-RA": [58, 60, 61, 66, 68, 80, 83, 91], "RA": [59, 62, 63, 67, 69, 81, 84, 92],
    "+RA": [64, 65, 82], "-SN": [70, 71, 76, 77, 78, 85, 87, 93],
    "SN": [72, 73, 79, 86, 88, 89, 90, 94], "+SN": [74, 75], "TSRA": [95, 96], "+TSRA": [97, 99],
}  # fmt: skip
_AUTOMATIC_WEATHER = {
    "HZ": [4, 5], "BR": [10], "FG": range(30, 36), "UP": range(40, 49), "DZ": range(50, 57),
    "-RA": [57, 60, 61, 64, 67, 80, 81], "RA": [58, 62, 65, 68, 82], "+RA": [63, 66, 83, 84],
    "-SN": [70, 71, 74, 77, 78, 85], "SN": [72, 75, 86], "+SN": [73, 76, 87], "TS": [90, 91, 94],
    "TSRA": [92, 93], "+TSRA": [95, 96],
}  # fmt: skip


def hundreds_of_feet(metres: Floats) -> Floats:
    """The height as it was reported. Old records took 100 ft for 30 m, newer ones for 30.48."""
    exact = np.round(metres / _METRES_IN_100_FT)
    coarse = np.round(metres / 30)
    is_old = (coarse * 30 == metres) & (np.abs(exact * _METRES_IN_100_FT - metres) >= 1)
    return np.where(is_old, coarse, exact)


def cover_code(codes: Floats) -> tuple[Indices, Indices]:
    """The amount and mark that NOAA's two-digit cover codes stand for."""
    known = np.where((codes >= 0) & (codes < 20), codes, 20).astype(np.int64)
    return _COVER_AMOUNTS[known], _COVER_MARKS[known]


def amount_of_cover(share: Floats) -> Indices:
    """The amount for a share of the sky; NONE for NaN."""
    return cover_code(np.round(share * 8))[0]


def amount_of_word(words: pa.Array) -> Indices:
    """The amounts that METAR's words stand for; UNKNOWN for another word, NONE for null."""
    amounts = {"CLR": 0, "SKC": 0, "NCD": 0, "FEW": 1, "SCT": 2, "BKN": 3, "OVC": 4, "VV": 5}
    plain = pc.replace_substring_regex(pc.utf8_upper(words), f"^({'|'.join(amounts)}).*", r"\1")
    found = pc.index_in(plain, pa.array(amounts.keys())).fill_null(len(amounts)).to_numpy()
    known = np.array([*amounts.values(), Amount.UNKNOWN])[found]
    return np.where(np.asarray(words.is_valid()), known, Amount.NONE)


@cache
def _layer_texts() -> pa.Array:
    marks = ("", "T", "P", "Z")
    return pa.array([word + base + mark for word in _WORDS for mark in marks for base in _BASES])


def joined(words: pa.Array, rows: Indices, n_rows: int) -> pa.Array:
    """The words of each row with spaces between, or null. `rows` gives each word's, in order."""
    counts = np.bincount(rows, minlength=n_rows)
    offsets = pa.array(np.append(0, np.cumsum(counts)), pa.int32())
    return pc.binary_join(pa.ListArray.from_arrays(offsets, words, mask=pa.array(counts == 0)), " ")


def sky_text(amounts: Indices, bases: Floats, marks: Indices | None = None) -> pa.Array:
    """`sky` from arrays with a row a report and a column a layer; bases in hundreds of feet."""
    rows, slots = np.nonzero(amounts > Amount.CLEAR)
    base = bases[rows, slots]
    base = np.where((base >= 0) & (base < _NO_BASE), base, _NO_BASE).astype(np.int64)
    kind = (amounts[rows, slots] - 1) * len(Mark) + (0 if marks is None else marks[rows, slots])
    layers = joined(_layer_texts().take(kind * len(_BASES) + base), rows, len(amounts))
    # Unused slots may be padded with "clear", so only the first can speak for the sky.
    return pc.coalesce(layers, word_where(amounts[:, 0] == Amount.CLEAR, "CLR"))


def word_where(is_so: Mask, word: str) -> pa.Array:
    """`word` in the chosen rows, and null in the others."""
    return pa.array([word]).take(pa.array(np.zeros(len(is_so), np.int8), mask=~is_so))


@cache
def _ceiling_texts() -> pa.Array:
    return pa.array([*_BASES[:_NO_BASE], "UNL", "CIR"])


def ceiling_text(metres: Floats, unlimited: float, cirroform: float = np.nan) -> pa.Array:
    """`ceiling` from heights in metres and the format's codes for no ceiling and a cirrus one."""
    base = hundreds_of_feet(metres)
    codes = np.select(
        [metres == unlimited, metres == cirroform, (base >= 0) & (base < _NO_BASE)],
        [_UNLIMITED, _CIRROFORM, base],
        -1,
    ).astype(np.int64)
    return _ceiling_texts().take(pa.array(codes, mask=codes < 0))


@cache
def _weather_texts() -> pa.Array:
    words: list[str | None] = [None] * 201
    for first, table in ((0, _MANUAL_WEATHER), (100, _AUTOMATIC_WEATHER)):
        for word, codes in table.items():
            for code in codes:
                words[first + code] = word
    return pa.array(words)


def weather_text(manual: Sequence[Floats], automatic: Sequence[Floats]) -> pa.Array:
    """`weather` from WMO's codes. The highest code wins, and an observer's over an instrument's."""
    choices = []
    for first, columns in ((0, manual), (100, automatic)):
        code = np.fmax.reduce(columns)
        rows = np.where((code >= 0) & (code < 100), first + code, 200).astype(np.int64)
        choices.append(_weather_texts().take(rows))
    return pc.coalesce(*choices)
