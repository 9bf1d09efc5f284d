"""Naming files safely, and writing them whole."""

import hashlib
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


def file_stem(name: str) -> str:
    """A user's name as part of a file's: safe on any system, and distinct whatever its case."""
    plain = re.sub(r"[^a-z0-9_.-]+", "_", name.lower()).strip(".")[:60]
    is_device = re.fullmatch(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", plain)
    if plain == name and not is_device:
        return plain
    return f"{plain.replace('.', '_')}-{hashlib.sha256(name.encode()).hexdigest()[:8]}"


@contextmanager
def written_whole(path: Path) -> Iterator[Path]:
    """A place to write, which becomes `path` only if all goes well."""
    path.parent.mkdir(parents=True, exist_ok=True)
    part = path.with_name(f".{path.name}.part")
    try:
        yield part
        part.replace(path)
    finally:
        part.unlink(missing_ok=True)
