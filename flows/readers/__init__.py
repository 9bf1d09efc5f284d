"""One module for each format. Readers know formats and nothing else.

A module offers its formats as `FORMATS`. A reader raises `Refusal` for a file that it cannot read,
and yields `Rejects` for rows.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache

from sunhouse.discovery import modules_of
from sunhouse.flows.readers.intake import InputFile, Unrecognised, Unwanted
from sunhouse.flows.shapes import Part
from sunhouse.settings.sources import Source


@dataclass(frozen=True)
class Format:
    name: str
    """The value of `format` in the settings and in `files`."""
    detect: Callable[[InputFile], bool]
    read: Callable[[InputFile, Source], Iterator[Part]]
    is_spare: Callable[[InputFile], bool] | None = None
    """Whether a member of the provider's archive adds nothing to the others."""


@cache
def formats() -> dict[str, Format]:
    """Every format, by name."""
    return {f.name: f for module in modules_of(__name__) for f in getattr(module, "FORMATS", ())}


def format_of(file: InputFile, source: Source) -> Format:
    """The format that the settings name, or else the one that the content shows."""
    if file.member and any(f.is_spare and f.is_spare(file) for f in formats().values()):
        raise Unwanted("it only accompanies the provider's data, which the archive lacks.")
    if source.format:
        # A network's archive may describe its station in a member of its own.
        listing = formats().get(f"{source.format}_stations")
        if listing and file.member and listing.detect(file):
            return listing
        return formats()[source.format]
    if source.time and not file.is_binary:
        return formats()["table"]
    for candidate in formats().values():
        if candidate.detect(file):
            return candidate
    raise Unrecognised(_why_unknown(file))


def _why_unknown(file: InputFile) -> str:
    if file.is_binary:
        return (
            "not a format that Sunhouse knows. It reads text, xlsx, Parquet, NetCDF and HDF5, "
            "plain or in gzip or zip; save it as one of those."
        )
    if not file.text.strip():
        return "it is empty."
    if file.text[:512].lstrip().lower().startswith((b"<!doctype", b"<html", b"<?xml")):
        return "it is a web page or XML, not data; perhaps a download failed. Fetch it again."
    return (
        "not a format that Sunhouse knows. If it is a table, describe it in a [[sources]] entry; "
        "`sunhouse inspect FILE` proposes one."
    )
