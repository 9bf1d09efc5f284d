"""A program that was written against release 0.1.0 keeps working.

`release_0_1_0.jsonl` is what `support/surface.py` printed under that release. It never changes.
"""

import json
import pkgutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from sunhouse.flows.readers.cf.axes import intervals_of
from sunhouse.settings.sources import Source
from support import surface
from support.workspaces import ROOT

LINES = Path(__file__).with_name("release_0_1_0.jsonl").read_text().splitlines()


def released(kind):
    names = {name: members for own, name, members in map(json.loads, LINES) if own == kind}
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


def test_each_python_name_is_there_and_takes_the_same_calls():
    broken = {}
    for name, then in released("python").items():
        try:
            if not takes_every_call(now := surface.parameters(pkgutil.resolve_name(name)), then):
                broken[name] = f"took {then}, takes {now}"
        except (ImportError, AttributeError) as error:
            broken[name] = str(error)
    assert broken == {}


@pytest.mark.parametrize("kind", ["formats", "functions", "commands", "settings", "tables"])
def test_nothing_was_removed_or_renamed_or_changed_its_type(kind):
    """Another test holds the example's tables to those that a refresh builds."""
    today = surface.listed(ROOT / "warehouse.duckdb.example")[kind]
    gone = [
        (name, member)
        for name, members in released(kind).items()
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
