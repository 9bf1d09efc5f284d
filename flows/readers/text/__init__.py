"""What readers of text share: decoding, cells, numbers, stamps and series, all by column."""

import re
import unicodedata

import numpy as np
import numpy.typing as npt

Floats = npt.NDArray[np.float64]
Integers = npt.NDArray[np.int64]
Mask = npt.NDArray[np.bool_]

_NOT_IN_KEY = re.compile(r"[\W_]+")
_ACRONYM = re.compile(r"(GHI|DNI|DHI|POA|GTI)(?=[a-z])")
_BETWEEN_WORDS = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})")


def key_of(name: str) -> str:
    """A name without its case, spaces and punctuation: `Sol Rad (W/m²)` is `solradwm2`."""
    return _NOT_IN_KEY.sub("", unicodedata.normalize("NFKC", name).casefold())


def words_of(text: str) -> str:
    """`SlrFD_W_Avg` as `slr fd w avg`, without accents."""
    plain = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    parted = _BETWEEN_WORDS.sub(" ", _ACRONYM.sub(r"\1 ", plain))
    return " ".join(re.findall(r"\d+|[^\W\d_]+", unicodedata.normalize("NFC", parted).casefold()))


def commonest(values: Integers) -> int:
    """The most frequent value; the smallest of several."""
    if (values == values[0]).all():
        return int(values[0])
    distinct, counts = np.unique(values, return_counts=True)
    return int(distinct[counts.argmax()])
