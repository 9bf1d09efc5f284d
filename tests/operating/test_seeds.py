"""Faults, sentences and thresholds are described once, and the models agree with the seeds."""

import re

import pytest

from sunhouse.errors import UsageError
from sunhouse.seeds import seed_rows
from sunhouse.settings import checked
from sunhouse.settings.sources import Source
from support.workspaces import ROOT

SQL = {path: path.read_text() for path in (ROOT / "dbt_project").glob("m*/**/*.sql")}
ALL_SQL = "\n".join(SQL.values())
NO_CHOICE = {"0", "1", "12", "90", "100", "3600"}  # With noon, the pole, percent and an hour.
KINDS = {row["code"]: row for row in seed_rows("fault_kinds")}


def test_each_threshold_is_used_and_says_where_it_came_from():
    rows = seed_rows("thresholds")
    names = [row["name"] for row in rows]
    assert sorted(names) == sorted(set(re.findall(r'threshold\(\s*"([\w.]+)"', ALL_SQL)))
    assert [row["name"] for row in rows if not (row["meaning"] and row["grounds"])] == []


def bare_limits(sql):
    """Numbers that something is compared with."""
    code = re.sub(r"--.*|{#[\s\S]*?#}|'[^']*'", "", sql)
    return [n for n in re.findall(r"(?:[<>]=?|between)\s+(\d[\d.]*)", code) if n not in NO_CHOICE]


def test_no_check_holds_a_bare_limit():
    assert bare_limits("where k > 0 and k < 0.25 and n >= 10 -- n > 3") == ["0.25", "10"]
    checks = {path.name: sql for path, sql in SQL.items() if path.parent.name.endswith("_checks")}
    assert len(checks) > 20
    assert {name: found for name, sql in checks.items() if (found := bare_limits(sql))} == {}


@pytest.mark.parametrize("seed", ["fault_kinds", "sentences"])
def test_some_model_gives_each_code(seed):
    codes = [row["code"] for row in seed_rows(seed)]
    assert len(set(codes)) == len(codes)
    is_built = re.compile(r"sensor_(drift|scale|step)")  # From 'sensor_' and the kind of change.
    assert [c for c in codes if f"'{c}'" not in ALL_SQL and not is_built.fullmatch(c)] == []


@pytest.mark.parametrize("code", KINDS)
def test_only_a_fault_that_comes_first_silences_another(code):
    kind = KINDS[code]
    assert kind["effect"] in ("fails_days", "bars_fits", "bars_hours", "warns")
    others = " ".join(kind[n] for n in ("silenced_by", "silenced_by_product", "skips_days_of"))
    for other in others.split():
        assert int(KINDS[other]["precedence"]) < int(kind["precedence"]), other


def test_a_variable_without_a_row_is_refused():
    series = [{"column": "uv", "product": "logger", "kind": "ground", "variable": "par"}]
    with pytest.raises(UsageError, match=r"variable.*ghi"):
        checked(Source, {"files": "*", "series": series}, "sources")
