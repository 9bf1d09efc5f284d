import random
import shutil

import duckdb
import pytest

from support import small
from support.workspaces import Built, assert_same_tables

pytestmark = pytest.mark.xdist_group("incremental")
SETTINGS = (
    '[correction]\nmethod = "published"\n[clear_sky]\nmodel = "ineichen"\n'
    '[qc]\nsubtract_night_offset = true\n[meyers_dale]\nreflectance = "weighted"\n'
)


def test_any_sequence_of_changes_ends_equal_to_a_full_build(tmp_path, refresh):
    folder, luck = small.write(tmp_path / "stepwise"), random.Random(4)
    small.write_settings(folder, SETTINGS)
    assert refresh(folder).returncode == 0
    with duckdb.connect(folder / "warehouse.duckdb") as warehouse:
        warehouse.execute("create schema mine; create table mine.notes as select 42 as answer")

    # Only what depends on a file is built again: its site, and the airport that borrows it.
    small.write_pairs(folder, "a", 1, seed=20)
    small.write_grid(folder, 4, seed=21)
    (folder / "inbox" / "c_1.csv").unlink()
    assert refresh(folder).returncode == 0
    built = Built(folder)
    rebuilt = "select partition_id from internal.partitions where is_new and model = ? order by 1"
    assert built.column(rebuilt, "int_grid_values") == ["sarah 2019-04"]
    assert built.value("select count(*) from daily where site_id = 'c' and year(date) = 2020") > 0
    assert built.rows("from grid_monthly where product = 'sarah_corrected'")

    for seed in range(2):
        small.write_pairs(folder, luck.choice("ab"), luck.randrange(2), seed=30 + seed)
    forgotten = luck.sample(["a_0.csv", "b_0.csv", "grid_3.nc"], 2)
    done = refresh(folder, "forget", *forgotten)
    assert done.returncode == 0, done.stderr
    small.write_pairs(folder, "c", 0, seed=40)
    assert refresh(folder).returncode == 0
    stepwise = Built(folder)
    assert stepwise.column(rebuilt, "int_samples_tested") == ["c"]
    assert forgotten[-1] not in stepwise.column("select path from files")

    shutil.copytree(folder, tmp_path / "full")
    assert refresh(tmp_path / "full", "refresh", "--full").returncode == 0
    full = Built(tmp_path / "full")
    assert_same_tables(stepwise, full)
    assert full.value("select answer from mine.notes") == 42
    assert full.column("select is_full from runs order by started_utc") == [False] * 4 + [True]
