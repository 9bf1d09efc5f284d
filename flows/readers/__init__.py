"""One module for each format. Readers know formats and nothing else.

A module offers its formats as `FORMATS`. A reader raises `Refusal` for a file that it cannot read,
and yields `Rejects` for rows.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache

from sunhouse.discovery import modules_of
from sunhouse.errors import Refusal
from sunhouse.flows.readers.intake import InputFile
from sunhouse.flows.shapes import Part
from sunhouse.settings.sources import Source


@dataclass(frozen=True)
class Format:
    name: str
    """The value of `format` in the settings and in `files`."""
    detect: Callable[[InputFile], bool]
    read: Callable[[InputFile, Source], Iterator[Part]]


@cache
def formats() -> dict[str, Format]:
    """Every format, by name."""
    return {f.name: f for module in modules_of(__name__) for f in getattr(module, "FORMATS", ())}


def format_of(file: InputFile, source: Source) -> Format:
    """The format that the settings name, or else the one that the content shows."""
    if source.format:
        return formats()[source.format]
    for candidate in formats().values():
        if candidate.detect(file):
            return candidate
    raise Refusal("not a format that Sunhouse knows. Describe it in a [[sources]] entry.")
