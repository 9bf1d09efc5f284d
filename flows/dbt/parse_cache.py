"""Spares dbt the parsing of the project, its slowest step. dbt checks whatever it is given."""

import os
import shutil
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path

from platformdirs import user_cache_path

from sunhouse.flows.dbt.project import project_folder
from sunhouse.inputs import digest, models_key
from sunhouse.libraries import are_tested
from sunhouse.workspace import Workspace

PARSE = Path("target", "partial_parse.msgpack")
_KEPT = 8


def share_parse(parsed: Workspace, other: Workspace) -> None:
    _copy(project_folder(parsed) / PARSE, project_folder(other) / PARSE)


def prepare_parse(project: Path) -> None:
    """Start a new project from the user's cache, and point a moved one at its own seeds.

    That edits dbt's own file. One that is not as we know it is dropped, and dbt parses anew.
    """
    import msgpack

    own = project / PARSE
    is_borrowed = not own.exists()
    if is_borrowed:
        _copy(_users_copy(), own)
    try:
        parsed = msgpack.unpackb(own.read_bytes(), strict_map_key=False)
        seeds = [node for node in parsed["nodes"].values() if node["resource_type"] == "seed"]
        if {seed["root_path"] for seed in seeds} == {str(project)}:
            return
        if seeds and are_tested("dbt-core"):
            for seed in seeds:
                seed["root_path"] = str(project)
            own.write_bytes(msgpack.packb(parsed))
            return
    except (OSError, ValueError, KeyError, TypeError, AttributeError):
        pass
    for unusable in (own, _users_copy()) if is_borrowed else (own,):
        with suppress(OSError):
            unusable.unlink()


def keep_parse(project: Path) -> None:
    """Keep the parse of a project that holds none of the analysts' files for the next workspace."""
    kept = _users_copy()
    if not kept.exists():
        _copy(project / PARSE, kept)
        with suppress(OSError):
            for old in sorted(kept.parent.iterdir(), key=os.path.getmtime)[:-_KEPT]:
                old.unlink()


def _users_copy() -> Path:
    key = digest(models_key(), version("dbt-core"), version("dbt-duckdb"))
    return user_cache_path("sunhouse", appauthor=False) / "parsed" / f"{key[:16]}.msgpack"


def _copy(source: Path, copy: Path) -> None:
    """Whole or not at all, even if another process does the same."""
    part = copy.with_suffix(f".{os.getpid()}")
    with suppress(OSError):
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, part)
        part.replace(copy)
