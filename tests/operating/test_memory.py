import resource

import duckdb
import pytest

from sunhouse import memory
from sunhouse.settings.engine import Engine

GIB = 2**30


@pytest.fixture(autouse=True)
def large_machine(monkeypatch):
    monkeypatch.setattr(memory, "_machine_size", lambda: 64 * GIB)
    monkeypatch.setattr(resource, "getrlimit", lambda kind: (resource.RLIM_INFINITY,) * 2)


@pytest.mark.parametrize(
    ("groups", "files", "expected"),
    [
        ("0::/", {"memory.max": "max"}, None),
        ("0::/", {"memory.max": 10 * GIB}, "8192MiB"),
        ("0::/a/b", {"a/memory.max": 4 * GIB, "a/b/memory.max": "max"}, "2896MiB"),
        ("5:cpu:/\n4:memory:/docker/1", {"memory/memory.limit_in_bytes": 4 * GIB}, "2896MiB"),
        ("4:memory:/", {"memory/memory.limit_in_bytes": 2**63 - 4096}, None),
        ("0::/", {"memory.max": GIB}, "256MiB"),
    ],
)
def test_the_default_heeds_the_container(tmp_path, groups, files, expected):
    named = {f"sys/fs/cgroup/{name}": size for name, size in files.items()}
    for name, content in (named | {"proc/self/cgroup": groups}).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f"{content}\n")
    assert memory.default_memory_limit(tmp_path) == expected


def test_the_default_heeds_the_process_and_a_setting_outranks_it(monkeypatch):
    monkeypatch.setattr(resource, "getrlimit", lambda kind: (2 * GIB, resource.RLIM_INFINITY))
    assert Engine().within_limits().memory_limit == "424MiB"
    assert Engine(memory_limit="9GB").within_limits().memory_limit == "9GB"


def test_duckdbs_advice_gives_way_to_the_setting():
    with pytest.raises(duckdb.OutOfMemoryException) as raised:
        duckdb.connect(config={"memory_limit": "5MB"}).execute(
            "select list(range) from range(1e7::int)"
        ).fetchall()
    message = memory.with_memory_advice(str(raised.value))
    assert "[engine] memory_limit" in message
    assert "SET " not in message
    assert memory.with_memory_advice("Binder Error") == "Binder Error"


@pytest.mark.parametrize(
    ("limit", "expected"),
    [(None, False), ("4GB", False), ("0.1 TiB", False), ("2.5 gib", True), ("424MiB", True)],
)
def test_a_small_limit_has_no_room_for_two_queries(limit, expected):
    assert memory.is_tight(Engine(memory_limit=limit).memory_limit) is expected
