"""A program that was written against a release keeps working, and its warehouse opens whole.

Each `release_*.jsonl` is what `support/surface.py` printed under that release, and each
`format_*.duckdb.gz` a warehouse that it stored, with simulated rows in every raw table. None of
them may ever change.
"""

import gzip
import json
import pkgutil
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd
import pytest
import xarray as xr

from sunhouse.flows import storage
from sunhouse.flows.readers.cf.axes import intervals_of
from sunhouse.flows.shapes import raw_tables
from sunhouse.settings.sources import Source
from support import surface
from support.workspaces import ROOT, Built, cli

HERE = Path(__file__).parent
each_release = pytest.mark.parametrize("release", ["0_1_0", "b1a8223"])


def released(release, kind):
    lines = (HERE / f"release_{release}.jsonl").read_text().splitlines()
    names = {name: members for own, name, members in map(json.loads, lines) if own == kind}
    assert names
    return names


def takes_every_call(now, then):
    def bare(parameters):
        return [parameter.strip("*=") for parameter in parameters]

    def required(parameters):
        return set(bare(parameter for parameter in parameters if not parameter.endswith("=")))

    placed, were_placed = (bare(p for p in given if p[0] != "*") for given in (now, then))
    return (
        placed[: len(were_placed)] == were_placed
        and set(bare(then)) <= set(bare(now))
        and required(now) <= required(then)
    )


@each_release
def test_each_python_name_is_there_and_takes_the_same_calls(release):
    broken = {}
    for name, then in released(release, "python").items():
        try:
            if not takes_every_call(now := surface.parameters(pkgutil.resolve_name(name)), then):
                broken[name] = f"took {then}, takes {now}"
        except (ImportError, AttributeError) as error:
            broken[name] = str(error)
    assert broken == {}


@each_release
@pytest.mark.parametrize("kind", ["formats", "functions", "commands", "settings", "tables"])
def test_nothing_was_removed_or_renamed_or_changed_its_type(release, kind):
    """Another test holds the example's tables to those that a refresh builds."""
    today = surface.listed(ROOT / "warehouse.duckdb.example")[kind]
    gone = [
        (name, member)
        for name, members in released(release, kind).items()
        for member in members
        if member not in today.get(name, ())
    ]
    assert gone == []


def test_the_flows_keep_their_names():
    flows = ("refresh.flow:refresh_flow", "download:download_flow", "schedule:scheduled_flow")
    assert [pkgutil.resolve_name(f"sunhouse.flows.{flow}").name for flow in flows] == [
        "sunhouse-refresh",
        "sunhouse-download",
        "sunhouse-scheduled",
    ]


def test_a_reader_of_its_own_gets_one_set_of_intervals():
    stamps = pd.date_range("2020-06-01 01:00", periods=4, freq="h")
    times = intervals_of(xr.Dataset(coords={"t": stamps}), Source(files="*"), "end", False)
    assert (times.dimension, times.step, times.is_snapshot) == ("t", 3600, False)
    assert times.starts.astype("datetime64[s]")[0] == np.datetime64("2020-06-01T00:00")


def upgraded(version, folder, refresh, *options):
    """The stored warehouse before and after a refresh without its files, which lost no row."""
    stored = gzip.decompress((HERE / f"format_{version}.duckdb.gz").read_bytes())
    (folder / "warehouse.duckdb").write_bytes(stored)
    old = Built(folder)
    tables = old.column("select table_name from duckdb_tables() where schema_name = 'raw'")
    kept = {name: old(f"from raw.{name} order by all") for name in set(tables) & set(raw_tables())}
    assert len(kept) == {1: 11, 2: 13}[version]
    done = refresh(folder, "refresh", *options)
    assert done.returncode == 0, done.stderr
    new = Built(folder)
    files = "select path, sha256, rows_loaded from raw.files order by path"
    assert new.rows(files) == old.rows(files)
    assert set(new.column("select is_in_inbox from files")) == {False}
    for name, rows in kept.items():
        assert len(rows)
        pd.testing.assert_frame_equal(new(f"from raw.{name} order by all")[rows.columns], rows)
    with duckdb.connect() as fresh:
        storage.create_raw(fresh)
        columns = (
            "select table_name, column_name, data_type from duckdb_columns() "
            "where schema_name = 'raw' order by table_name, column_index"
        )
        assert new.rows(columns) == fresh.execute(columns).fetchall(), "add a migration"
    return old, new


def test_a_warehouse_of_the_first_format_opens_whole_without_its_files(tmp_path, refresh):
    _, new = upgraded(1, tmp_path, refresh, "--full")
    first = "select value_w_m2 from hourly where product = 'power' order by start_utc limit 1"
    assert new.value(first) == 90


def test_a_warehouse_of_the_second_format_opens_whole_without_its_files(tmp_path, refresh):
    """It holds all the tables that its release built, which must give way to today's."""
    (tmp_path / "sunhouse.toml").write_text(
        "[sites.mast]\nlatitude = 36\nlongitude = -114\nutc_offset_h = -6\ncoast_km = 500\n"
    )
    old, new = upgraded(2, tmp_path, refresh)
    hours = "select product, start_utc, value_w_m2 from hourly where site_id = 'mast' order by all"
    assert new.rows(hours) == old.rows(hours) != []
    assert set(old.published()) <= set(new.published())
    for table in new.published():
        new.rows(f"from {table} limit 1")


def test_a_warehouse_of_the_second_format_is_reported_on_before_any_refresh(tmp_path):
    stored = gzip.decompress((HERE / "format_2.duckdb.gz").read_bytes())
    (tmp_path / "warehouse.duckdb").write_bytes(stored)
    for command in ("status", "report"):
        done = cli(command, "-w", tmp_path)
        assert done.returncode == 0, done.stderr
    assert "mast" in (tmp_path / "report/index.html").read_text()
