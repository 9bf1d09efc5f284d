"""With libraries that Sunhouse was not tested with, a refresh goes the way that they document."""

from importlib.metadata import version

import msgpack
import pytest

from sunhouse import libraries
from sunhouse.flows.dbt import parse_cache
from sunhouse.flows.orchestration.temporary_server import temporary_server
from support import damaged, tables
from support.workspaces import Built, cli


def test_the_pinned_libraries_are_the_tested_ones():
    assert libraries.are_tested(*libraries.TESTED)


@pytest.mark.builds
def test_a_refresh_works_with_none_of_the_shortcuts(tmp_path, monkeypatch):
    """The libraries are the real ones, but their records of installation give another version."""
    for name in libraries.TESTED:
        major = version(name).split(".")[0]
        record = tmp_path / "other" / f"{name.replace('-', '_')}-{major}.99.0.dist-info"
        record.mkdir(parents=True)
        (record / "METADATA").write_text(f"Name: {name}\nVersion: {major}.99.0\n")
    (folder := tmp_path / "study").joinpath("inbox").mkdir(parents=True)
    hours = damaged.hours()
    settings = tables.table(folder / "inbox", "roof", hours, damaged.ILLINOIS, time_zone="site")
    (folder / "sunhouse.toml").write_text(settings)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path / "other"))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    with temporary_server(tmp_path / "prefect") as address:
        done = cli("refresh", "-w", folder, PREFECT_API_URL=address())
    assert done.returncode == 0, done.stderr
    banner = "prefect config set PREFECT_API_URL"  # Only `prefect server start` prints it.
    assert banner in (tmp_path / "prefect/server.log").read_text()
    mean = Built(folder).value("select avg(value_w_m2) from daily")
    assert mean == pytest.approx(hours.ground.mean(), rel=1e-3)


@pytest.fixture
def cached(tmp_path, monkeypatch):
    monkeypatch.setattr(parse_cache, "user_cache_path", lambda *_, **__: tmp_path / "cache")
    parse = msgpack.packb({"nodes": {"seed": {"resource_type": "seed", "root_path": "elsewhere"}}})
    (first := tmp_path / "first" / parse_cache.PARSE).parent.mkdir(parents=True)
    first.write_bytes(parse)
    parse_cache.keep_parse(tmp_path / "first")
    [kept] = (tmp_path / "cache").rglob("*.msgpack")
    return kept


def test_a_kept_parse_is_pointed_at_the_new_project(tmp_path, cached):
    parse_cache.prepare_parse(tmp_path / "new")
    parsed = msgpack.unpackb((tmp_path / "new" / parse_cache.PARSE).read_bytes())
    assert parsed["nodes"]["seed"]["root_path"] == str(tmp_path / "new")


@pytest.mark.parametrize("trouble", ["truncated", "another layout", "another dbt"])
def test_a_parse_that_is_not_as_we_know_it_is_dropped(tmp_path, cached, monkeypatch, trouble):
    if trouble == "truncated":
        cached.write_bytes(cached.read_bytes()[:-9])
    elif trouble == "another layout":
        cached.write_bytes(msgpack.packb({"nodes": [1]}))
    else:
        monkeypatch.setitem(libraries.TESTED, "dbt-core", "0.1")
    parse_cache.prepare_parse(tmp_path / "new")
    assert not cached.exists()
    assert not (tmp_path / "new" / parse_cache.PARSE).exists()
