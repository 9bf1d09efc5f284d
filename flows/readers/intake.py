"""The one way in: opens archives, and gives every reader the same clean text."""

import gzip
import json
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from io import BufferedIOBase
from pathlib import Path, PurePosixPath
from typing import IO, Any

import numpy as np
import pyarrow as pa

from sunhouse.errors import Refusal
from sunhouse.flows.readers.text import decoding, key_of, workbooks

MAX_UNPACKED_BYTES = 2_000_000_000
MAX_NESTING = 4
MAX_MEMBERS = 50_000
# Real data packs 5 to 50 times smaller; a small file may do better, and is let through.
MAX_PACKING_RATIO = 250
_ALWAYS_UNPACKED_BYTES = 100_000_000

_HEAD_BYTES = 65536
_HEAD_LINES = 400
_DAMAGE = (EOFError, zlib.error, gzip.BadGzipFile, zipfile.BadZipFile)


class Unrecognised(Refusal):
    """The content is not what was looked for. In an archive, the other members may be."""


class Unwanted(Unrecognised):
    """The content is sound, and known to be of no use."""


@dataclass
class InputFile:
    """An unpacked file."""

    name: str
    """The file's own name, without folders or `.gz`."""
    path: Path
    member: str | None = None
    """Where it is within a zip archive or a workbook."""
    encoding: str | None = None
    siblings: tuple[str, ...] = ()
    """The names of all the files in its archive."""

    @cached_property
    def magic(self) -> bytes:
        """The first bytes, as stored."""
        with self.path.open("rb") as stream:
            return stream.read(512)

    @cached_property
    def is_binary(self) -> bool:
        return decoding.is_binary(self.magic)

    @cached_property
    def text(self) -> bytes:
        """The content as UTF-8, with plain line feeds and no byte-order mark or NUL bytes."""
        if self.is_binary:
            raise Unrecognised("it is not text, xlsx or Parquet. Save it as one of those.")
        if self.path.stat().st_size > MAX_UNPACKED_BYTES:
            raise Refusal(f"it is over {MAX_UNPACKED_BYTES:,} bytes of text. Split it.")
        return decoding.clean_text(self.path.read_bytes(), self.encoding)

    @cached_property
    def head(self) -> list[str]:
        """The first lines of `text`, for telling formats apart; none if the file is binary."""
        if self.is_binary:
            return []
        return self.text[:_HEAD_BYTES].decode(errors="replace").split("\n")[:_HEAD_LINES]

    @cached_property
    def lines(self) -> pa.Array:
        """Every line of `text`, blank ones too, so that line n is at index n - 1."""
        data = np.frombuffer(self.text, np.uint8)
        ends = np.flatnonzero(data == ord("\n"))
        return decoding.slices(self.text, np.append(0, ends + 1)[:-1], ends)

    @cached_property
    def is_json(self) -> bool:
        return not self.is_binary and decoding.looks_like_json(self.text)

    @cached_property
    def json(self) -> Any:
        try:
            return json.loads(self.text)
        except json.JSONDecodeError as error:
            cause = f"the JSON is cut short or damaged ({error.msg}). Fetch the file again."
            raise Refusal(cause, error.lineno) from None

    @cached_property
    def _head_key(self) -> str:
        return key_of("".join(self.head)[:16384])

    def mentions(self, *phrases: str) -> bool:
        """Whether the file's start has all the phrases, ignoring case, spaces and punctuation."""
        return all(key_of(phrase) in self._head_key for phrase in phrases)

    def blamed(self, refusal: Refusal) -> Refusal:
        """The refusal, naming this file if it lies within another."""
        return Refusal(refusal.about(self.member)) if self.member else refusal


def unpack(path: Path, scratch: Path, encoding: str | None = None) -> Iterator[InputFile]:
    """The file itself, or what it holds. Each sheet of a workbook, and Parquet, comes as CSV."""
    ratio_limit = max(_ALWAYS_UNPACKED_BYTES, MAX_PACKING_RATIO * path.stat().st_size)
    unpacker = _Unpacker(scratch, min(ratio_limit, MAX_UNPACKED_BYTES))
    try:
        yield from unpacker.contents(InputFile(path.name, path, encoding=encoding), depth=0)
    except _DAMAGE as error:
        raise Refusal(f"the archive is cut short or damaged ({error}). Fetch it again.") from None


@dataclass
class _Unpacker:
    """Members are written under names of its own making, so none can land outside `scratch`."""

    scratch: Path
    limit_bytes: int
    n_bytes: int = 0
    n_members: int = 0

    def contents(self, file: InputFile, depth: int) -> Iterator[InputFile]:
        if file.magic.startswith(b"\x1f\x8b"):
            inner = self._gunzipped(file)
        elif file.magic.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            inner = self._unzipped(file)
        elif file.magic.startswith(b"PAR1"):
            inner = self._converted(file, workbooks.parquet_as_csv(file.path))
        else:
            yield file
            return
        if depth == MAX_NESTING:
            raise Refusal(f"its archives are nested more than {MAX_NESTING} deep. Unpack it first.")
        for member in inner:
            yield from self.contents(member, depth + 1)
            member.path.unlink()

    def _gunzipped(self, file: InputFile) -> Iterator[InputFile]:
        with gzip.open(file.path) as stream:
            yield replace(file, name=file.name.removesuffix(".gz"), path=self._write(_read(stream)))

    def _converted(self, file: InputFile, csv: Iterator[bytes]) -> Iterator[InputFile]:
        yield replace(file, path=self._write(csv), encoding=None)

    def _unzipped(self, file: InputFile) -> Iterator[InputFile]:
        with zipfile.ZipFile(file.path) as archive:
            members = [m for m in archive.infolist() if not m.is_dir() and not _is_litter(m)]
            self.n_members += len(members)
            if self.n_members > MAX_MEMBERS:
                raise Refusal(f"it holds more than {MAX_MEMBERS:,} files. Unpack it first.")
            self._check_size(self.n_bytes + sum(member.file_size for member in members))
            if "xl/workbook.xml" in archive.namelist():
                for title, csv in workbooks.sheets_as_csv(file.path):
                    sheet = replace(file, member=_within(file, f'sheet "{title}"'))
                    yield from self._converted(sheet, csv)
                return
            names = tuple(PurePosixPath(member.filename).name for member in members)
            for member in sorted(members, key=lambda m: m.filename):
                try:
                    stream = archive.open(member)
                except RuntimeError:
                    cause = "is encrypted, or packed in an unusual way. Unpack it first."
                    raise Refusal(f"{member.filename} {cause}") from None
                with stream:
                    path = self._write(_read(stream))
                name, within = PurePosixPath(member.filename).name, _within(file, member.filename)
                yield replace(file, name=name, path=path, member=within, siblings=names)

    def _write(self, chunks: Iterator[bytes]) -> Path:
        with tempfile.NamedTemporaryFile(dir=self.scratch, delete=False) as target:
            for chunk in chunks:
                self.n_bytes += len(chunk)
                self._check_size(self.n_bytes)
                target.write(chunk)
        return Path(target.name)

    def _check_size(self, n_bytes: int) -> None:
        if n_bytes > self.limit_bytes:
            raise Refusal(
                f"it unpacks to more than {self.limit_bytes:,} bytes, the limit for a file of its "
                "size. Unpack or split it first."
            )


def _read(stream: IO[bytes] | BufferedIOBase) -> Iterator[bytes]:
    return iter(lambda: stream.read(1 << 20), b"")


def _within(file: InputFile, name: str) -> str:
    return f"{file.member}/{name}" if file.member else name


def _is_litter(member: zipfile.ZipInfo) -> bool:
    path = PurePosixPath(member.filename)
    return "__MACOSX" in path.parts or path.name.startswith((".", "~$", "Thumbs.db"))
