import os
import resource
import subprocess
import sys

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
    assert "Raise it" in message
    assert "SET " not in message
    assert memory.with_memory_advice("Binder Error") == "Binder Error"


@pytest.mark.parametrize("failure", ["MemoryError()", "Out of Memory Error: (bad allocation)"])
def test_under_a_process_limit_the_advice_lowers_the_setting(monkeypatch, failure):
    monkeypatch.setattr(memory, "_container_limits", lambda root: iter(()))
    assert "half of the memory that is free" in memory.with_memory_advice(failure)
    monkeypatch.setattr(resource, "getrlimit", lambda kind: (6 * GIB, resource.RLIM_INFINITY))
    message = memory.with_memory_advice(failure)
    assert memory.default_memory_limit() == "2472MiB"
    assert "limited by ulimit. Raise that limit, or lower" in message
    assert '"1236MiB"' in message


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the limit")
def test_under_a_process_limit_a_query_leaves_room_for_a_fit():
    """Left to their defaults, the allocators reserve more than this limit for the query alone."""
    script = (
        "import resource\n"
        f"resource.setrlimit(resource.RLIMIT_AS, ({2 * GIB},) * 2)\n"
        "from sunhouse.memory import restart_if_limited\n"
        "restart_if_limited()\n"
        "import duckdb, numpy, pyarrow\n"
        "pyarrow.array(range(1000))\n"
        "with duckdb.connect(config={'threads': 2}) as own:\n"
        "    own.execute('select count(distinct range) from range(5000000)').fetchall()\n"
        f"    print(numpy.empty({GIB}, numpy.uint8).size)"
    )
    plain = {k: v for k, v in os.environ.items() if "MALLOC" not in k}
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, env=plain)
    assert done.stdout.split()[-1:] == [str(GIB)], done.stderr


def test_a_build_that_python_starts_spares_address_space_too(monkeypatch):
    assert "retain" not in memory.allocator_settings("4GB")["DUCKDB_JE_MALLOC_CONF"]
    monkeypatch.setattr(resource, "getrlimit", lambda kind: (6 * GIB, resource.RLIM_INFINITY))
    assert memory.allocator_settings("4GB")["DUCKDB_JE_MALLOC_CONF"] == "retain:false"


@pytest.mark.parametrize(
    ("limit", "expected"),
    [(None, False), ("4GB", False), ("0.1 TiB", False), ("2.5 gib", True), ("424MiB", True)],
)
def test_a_small_limit_has_no_room_for_two_queries(limit, expected):
    assert memory.is_tight(Engine(memory_limit=limit).memory_limit) is expected
