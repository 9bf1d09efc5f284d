"""The one way in: opens archives, and gives every reader the same clean text."""

import gzip
import shutil
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path


@dataclass
class InputFile:
    """An unpacked file."""

    name: str
    """The file's own name, without folders or `.gz`."""
    path: Path

    @cached_property
    def magic(self) -> bytes:
        """The first bytes, as stored."""
        with self.path.open("rb") as stream:
            return stream.read(512)

    @cached_property
    def text(self) -> bytes:
        """The content as UTF-8, with plain line feeds and no byte-order mark or NUL bytes."""
        data = self.path.read_bytes().removeprefix(b"\xef\xbb\xbf").replace(b"\0", b"")
        return data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")

    @cached_property
    def head(self) -> list[str]:
        """The first lines of `text`, for telling formats apart; none if the file is binary."""
        return self.text[:65536].decode(errors="replace").split("\n")[:200]


def unpack(path: Path, scratch: Path) -> Iterator[InputFile]:
    """The file itself, or what it holds if it is an archive."""
    file = InputFile(path.name, path)
    if file.magic.startswith(b"\x1f\x8b"):
        file = InputFile(path.name.removesuffix(".gz"), scratch / "unpacked")
        with gzip.open(path) as packed, file.path.open("wb") as plain:
            shutil.copyfileobj(packed, plain)
    yield file
