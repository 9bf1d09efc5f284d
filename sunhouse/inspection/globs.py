"""Patterns that files' names share."""

import glob
import re
from collections.abc import Callable, Collection, Sequence
from itertools import takewhile

from sunhouse.flows.storage.loading import sources_of
from sunhouse.settings.sources import Source

_ANY = "\0"
_MONTH = (
    r"(?<![a-z])(jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?"
    r"|sep(t|tember)?|oct(ober)?|nov(ember)?|dec(ember)?)(?![a-z])"
)
_DATE = r"(?<!\d)((?<![a-z])(\d\d[-_.]){1,2})?(19|20)\d\d((\d\d){1,5}|([-_.T ]\d\d){1,5})?(?!\d)"


def _blanked(pattern: str, name: str) -> str:
    blanked = re.sub(f"(?i){pattern}|{_MONTH}", _ANY, name)
    return re.sub(f"{_ANY}([-_. ]*{_ANY})+", _ANY, blanked)


def without_dates(name: str) -> str:
    return _blanked(_DATE, name)


def without_numbers(name: str) -> str:
    return _blanked(r"\d+", name)


LIKENESSES: tuple[Callable[[str], str], ...] = (
    lambda name: without_numbers(name.rpartition("/")[0]),
    without_numbers,
    without_dates,
    str,
)
"""Ever stricter senses in which two names may be of one record."""


def _common_start(texts: Sequence[str]) -> str:
    shared = takewhile(lambda letters: len(set(letters)) == 1, zip(*texts, strict=False))
    return "".join(letters[0] for letters in shared)


def _ends(names: Sequence[str]) -> str:
    """What the names begin and end with, in whole words and numbers, folder by folder."""
    parts = []
    for steps in zip(*(name.split("/") for name in names), strict=False):
        start = re.sub(r"(\d+|[^\W\d_]+)$", "", _common_start(steps))
        end = _common_start([step[len(start) :][::-1] for step in steps])[::-1]
        is_same = len(set(steps)) == 1
        parts.append(steps[0] if is_same else start + _ANY + re.sub(r"^[^\W_]+", "", end))
    return "/".join(parts)


def _patterns(names: Sequence[str]) -> list[str]:
    dated, numbered = (
        {blank(name) for name in names} for blank in (without_dates, without_numbers)
    )
    return [*[*dated] * (len(dated) == 1), _ends(names), *[*numbered] * (len(numbered) == 1)]


def globs_for(names: Sequence[str], everything: Collection[str]) -> list[str]:
    """One glob that takes the named files and no other, or else one for each."""
    for pattern in _patterns(names) if len(names) > 1 else ():
        for anything in ("*", "[0-9]*"):
            files = glob.escape(pattern).replace(_ANY, anything)
            source = [Source.model_construct(files=files)]
            if {name for name in everything if sources_of(name, source)} == set(names):
                return [files]
    return [glob.escape(name) for name in names]


def stem_of(names: Sequence[str]) -> str:
    """A site's id, from what the names share."""
    shared = _patterns(names)[0] if len(names) > 1 else without_dates(names[0])
    folder, _, name = shared.rpartition("/")
    bare = re.sub(r"(\.[A-Za-z]\w{0,6})+$", "", name)
    return (
        "_".join(dict.fromkeys(re.findall(r"[^\W_]+", f"{folder} {bare}".lower())))[:60] or "site"
    )
