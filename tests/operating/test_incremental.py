"""However a warehouse came about, it equals one that is built at once from the same inputs."""

import json
import random
import shutil
import tomllib
from types import SimpleNamespace

import duckdb
import numpy as np
import pytest

from sunhouse.flows.dbt import project_folder
from sunhouse.flows.dbt.needs import EMPTIES, empties_of
from sunhouse.flows.storage.bookkeeping import prepare_build
from sunhouse.settings import Settings
from sunhouse.workspace import Workspace
from support.steps import SPLICE, History, changed_sections
from support.workspaces import ROOT, Built, assert_same_tables, bind_settings

pytestmark = pytest.mark.xdist_group("incremental")
REBUILT = "select partition_id from internal.partitions where is_new and model = ?"


def succeeds(done):
    assert done.returncode == 0, done.stdout + done.stderr


def inputs_of(folder, copy, without=()):
    shutil.copytree(folder / "inbox", copy / "inbox", ignore=shutil.ignore_patterns(*without))
    shutil.copy(folder / "sunhouse.toml", copy)
    return copy


@pytest.fixture(scope="module")
def stages(tmp_path_factory, refresh):
    """The workspace with one pyranometer, and at the end of its history."""
    root = tmp_path_factory.mktemp("incremental")
    history = History(root / "stepwise", seed=4)

    def take(*steps):
        n_forgotten = len(history.forgotten)
        results = [step() for step in steps]
        history.save_settings()
        names = history.forgotten[n_forgotten:]
        succeeds(refresh(history.folder, *(["forget", *names] if names else [])))
        return results

    take(history.begin)
    first = shutil.copytree(history.folder, root / "first")
    with duckdb.connect(history.folder / "warehouse.duckdb") as warehouse:
        warehouse.execute("create schema mine; create table mine.notes as select 42 as answer")
    # The settings rebuild everything, so they must come before the steps that they would hide.
    _, steps = take(history.change_each_section, history.bring_each_shape)
    take(*steps)
    return SimpleNamespace(first=first, last=history.folder, forgotten=history.forgotten)


def test_a_seeded_history_ends_equal_to_a_fresh_build(stages, refresh, tmp_path):
    succeeds(refresh(inputs_of(stages.last, tmp_path, without=stages.forgotten)))
    assert_same_tables(Built(stages.last), Built(tmp_path))


def test_the_history_reached_what_sites_borrow_and_rebuilt_only_what_it_touched(stages):
    last = Built(stages.last)
    assert len(stages.forgotten) == 6
    assert {"meyers_dale_calibrated", "ground_filled", "merged"} <= set(
        last.column("select product from series")
    )
    assert last.rows("from daily where site_id = 'unjudged' and product = 'satellite_corrected'")
    assert last.rows("from grid_daily where product = 'satellite_corrected'")
    assert last.rows("from daily where site_id = 'inlate' and variable = 'dni'")
    assert last.rows("from meyers_dale_hours where snow_fallback = 'snow_neighbour'")
    assert last.rows("from hourly_weather where product = 'mast'")
    assert last.rows("from daily where site_id like 'iem_onlists%'")

    sites, months = (set(last.column(REBUILT, m)) for m in ("int_site_days", "int_grid_values"))
    assert sites
    assert not {"alone", "unjudged"} & sites
    assert months
    assert not [month for month in months if month.startswith("grids") and month.endswith("-02")]
    assert last.value("select answer from mine.notes") == 42


def test_a_corrected_grids_hours_follow_the_polynomial_and_sum_to_its_days(stages):
    last = Built(stages.last)
    hours = last(
        """
        select raw.ghi_w_m2 as given, own.ghi_w_m2 as corrected, corrected_ghi(
                'pooled', parameters, given, transmittance * raw.toa_w_m2,
                sign(solar_azimuth(start_utc + interval 30 minute, latitude, longitude) - 180)
                * raw.toa_w_m2 / 1366.1 / (1 + 0.0334 * cos((dayofyear(start_utc) - 3) / 58.1313))
            ) as expected
        from (from grid_hourly where product = 'satellite') as raw
        inner join (from grid_hourly where product = 'satellite_corrected') as own
            using (latitude, longitude, start_utc)
        inner join internal.int_grid_fits as fits on fits.product = raw.product
            and lat_e4 = round(1e4 * latitude) and lon_e4 = round(1e4 * longitude)
        """
    )
    assert (hours.corrected != hours.given).sum() > 30
    np.testing.assert_allclose(hours.corrected, hours.expected, atol=0.01)
    days = last(
        """
        select sum(hours.ghi_w_m2) / 24 as summed, any_value(days.ghi_w_m2) as daily
        from grid_hourly as hours inner join grid_daily as days using (product, latitude, longitude)
        where product = 'satellite_corrected' and start_local::date = date
        group by latitude, longitude, date
        having sum(hours.toa_w_m2) / 24 > 0.999 * any_value(days.toa_w_m2)
        """
    )
    assert len(days) > 30
    np.testing.assert_allclose(days.summed, days.daily, rtol=0.005)


def test_each_section_alone_changes_every_key_but_the_engine_none(stages, tmp_path):
    compiled = project_folder(Workspace(stages.last)) / "target" / "compiled"
    models = {path.stem: path.read_text() for path in compiled.rglob("int_*_builds.sql")}
    with duckdb.connect(shutil.copy(stages.last / "warehouse.duckdb", tmp_path)) as warehouse:

        def keys(settings):
            prepare_build(warehouse, settings, full=False)
            bind_settings(warehouse)
            return {
                key
                for name in ("int_site_builds", "int_grid_builds")
                for (key,) in warehouse.execute(
                    f"select build_key from ({models[name]})"
                ).fetchall()
            }

        before = keys(Settings())
        assert before
        for text in (SPLICE, *changed_sections(random.Random(0))):
            kept = before & keys(Settings.model_validate(tomllib.loads(text)))
            assert kept == (before if text.startswith("[engine]") else set()), text


@pytest.fixture(scope="module")
def unskipped(stages, refresh, tmp_path_factory):
    """The workspace with one pyranometer, built by every model."""
    folder = inputs_of(stages.first, tmp_path_factory.mktemp("unskipped"))
    succeeds(refresh(folder, "dbt", "build"))
    return folder


def test_the_empty_tables_that_stand_in_for_skipped_models_are_current(unskipped):
    built = empties_of(Built(unskipped).connection, Workspace(unskipped).dbt_artifacts)
    recorded = (ROOT / "dbt_project" / EMPTIES).read_text()
    assert json.loads(recorded) == json.loads(built), "run `make empties`"


def test_skipping_models_equals_building_them_even_after_their_inputs_leave(
    stages, unskipped, refresh, tmp_path
):
    assert Built(unskipped).column(REBUILT, "validation") == ["alone"]
    assert Built(stages.first).column(REBUILT, "validation") == []
    assert_same_tables(Built(stages.first), Built(unskipped))

    emptied = shutil.copytree(stages.last, tmp_path / "emptied")
    shutil.copy(stages.first / "sunhouse.toml", emptied)
    others = [path.name for path in (emptied / "inbox").iterdir() if path.name != "alone_0.csv"]
    succeeds(refresh(emptied, "forget", *others))
    assert_same_tables(Built(emptied), Built(unskipped))
