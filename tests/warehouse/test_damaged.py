"""Each fault raises one warning, and following that warning's own words mends the numbers."""

import re
import shutil

import numpy as np
import pandas as pd
import pytest
from conftest import built_once

from sunhouse.errors import UsageError
from sunhouse.settings import checked
from sunhouse.settings.sites import Site
from support import damaged as records

pytestmark = pytest.mark.xdist_group("damaged")

CASES = records.cases()
ADVISED = [
    name
    for name, case in CASES.items()
    if case.topic in ("units", "place", "clock", "columns") and name != "temperature"
]
# The records are short, which has warnings of its own.
WARNINGS = (
    "from warnings where topic not in ('validation', 'correction', 'campaign') and site_id = ?"
)


def following(fix, settings):
    """A site's settings, changed as the fix says."""
    if unit := re.search(r'for its series: (unit = ".*")', fix):
        return settings.replace('variable = "ghi"', f'variable = "ghi", {unit[1]}')
    if advice := re.search(r"Under \[sites\.\w+\]: (.*)", fix):
        for line in advice[1].split(" and "):
            header, rest = re.sub(rf"(?m)^{line.split()[0]} = .*\n", "", settings).split("\n", 1)
            settings = f"{header}\n{line}\n{rest}"
    return settings


@pytest.fixture(scope="module")
def damaged(common, refresh):
    def build(folder):
        records.write(folder)
        return refresh(folder)

    return built_once(common / "damaged", build)


@pytest.fixture(scope="module")
def mended(common, refresh, damaged):
    def build(folder):
        shutil.copytree(damaged.folder, folder)
        settings = records.settings(folder / "inbox")
        for name in settings:
            for fix in damaged(WARNINGS, name).fix.dropna():
                settings[name] = following(fix, settings[name])
        (folder / "sunhouse.toml").write_text("".join(settings.values()))
        return refresh(folder)

    return built_once(common / "mended", build)


def published(warehouse, name, column):
    """A column's published days (or months), and their true values."""
    product, _, variable = column.partition(".")
    table, period = ("monthly", "MS") if name.endswith("months") else ("daily", "D")
    values = warehouse(
        f"select date, value_w_m2 from {table} where site_id = ? and product = ? and variable = ?",
        name,
        product,
        variable or "ghi",
    ).set_index("date")
    return values.value_w_m2, CASES[name].truth[column].resample(period).mean()


@pytest.mark.parametrize("name", CASES)
def test_one_cause_gives_one_warning_and_sound_data_none(damaged, name):
    topic = CASES[name].topic
    assert list(damaged(WARNINGS, name).topic) == ([topic] if topic else [])


@pytest.mark.parametrize("name", ADVISED)
def test_following_the_advice_makes_the_numbers_right(mended, name):
    assert list(mended(WARNINGS, name).message) == []
    for column in CASES[name].truth:
        values, truth = published(mended, name, column)
        assert len(values) >= 0.97 * len(truth)
        np.testing.assert_allclose(values, truth[values.index], rtol=0.02, atol=1)


@pytest.mark.parametrize(
    "name", ["dead_hourly", "dead_fine", "dead_daily", "covered", "week_copied"]
)
def test_bad_days_fail_and_are_dated(damaged, name):
    values, truth = published(damaged, name, "ground")
    lost = truth.index.difference(values.index)
    assert list(lost) == list(pd.date_range(records.DEAD.start, records.DEAD.stop))
    assert "from 2023-06-10 to 2023-06-16" in damaged.row(WARNINGS, name).message
    test = "repeated" if name == "week_copied" else "dead_sensor"
    n_failed = damaged.value(
        "select n_failed from qc_summary where site_id = ? and product = 'ground' and test = ?",
        name,
        test,
    )
    assert n_failed == len(CASES[name].given.loc[records.DEAD])
    assert n_failed == damaged.value(
        "select count(*) from samples where site_id = ? and not is_usable "
        "and contains(failed_tests, ?)",
        name,
        test,
    )


def test_a_covered_sensor_does_not_make_the_satellite_read_high(damaged):
    biases = damaged.column(
        "select mbe_pct from validation where site_id = 'covered' and product = 'satellite' "
        "and subset = 'all'"
    )
    assert biases
    assert np.abs(biases).max() < 1


@pytest.mark.parametrize(
    "name", ["unit_down", "unit_up", "unit_first", "unit_month", "year_copied"]
)
def test_no_wrong_day_is_published_before_the_advice_is_followed(damaged, name):
    values, truth = published(damaged, name, CASES[name].truth.columns[0])
    assert len(values) > 0.2 * len(truth)
    np.testing.assert_allclose(values, truth[values.index], rtol=0.01)


@pytest.mark.parametrize("name", [name for name, case in CASES.items() if not case.topic])
def test_sound_data_loses_no_day(damaged, name):
    values, truth = published(damaged, name, "ground")
    assert len(values) == len(truth)


def test_a_copy_in_an_estimate_is_left_out_on_request(damaged, mended):
    before, truth = published(damaged, "estimate_copied", "satellite")
    after, _ = published(mended, "estimate_copied", "satellite")
    assert (len(before), len(after)) == (len(truth), len(truth) - 31)
    np.testing.assert_allclose(after, truth[after.index])
    assert not mended.rows(WARNINGS, "estimate_copied")


@pytest.mark.parametrize(
    ("site", "words"),
    [
        ({"adjust": [{"product": "a"}]}, "give one of multiply"),
        ({"adjust": [{"product": "a", "swap": ["ghi", "ghi"]}]}, "two different"),
        (
            {"adjust": [{"product": "a", "multiply": 2, "from": "2021-01-02", "to": "2021-01-01"}]},
            "after",
        ),
        ({"latitude": 144.68, "longitude": 13.45}, "swapped"),
    ],
)
def test_a_rule_that_cannot_be_meant_is_refused(site, words):
    with pytest.raises(UsageError, match=words):
        checked(Site, site, "sunhouse.toml")
