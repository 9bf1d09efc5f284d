"""Simulated tables, and what `sunhouse inspect` makes of them."""

import tomllib
from functools import cache

import numpy as np
import pandas as pd

from sunhouse.inspection.advice import advice
from sunhouse.settings import Settings
from sunhouse.workspace import Workspace
from support import tables
from support.reading import read, series

ILLINOIS = (40, -88)
HOUR = pd.Timedelta(hours=1)


@cache
def sky(first="2021-04-01", days=20, minutes=60, place=ILLINOIS, seed=0):
    """GHI by the UTC start of its interval."""
    starts = pd.date_range(first, periods=days * 1440 // minutes, freq=f"{minutes}min")
    return tables.skies(starts, *place, minutes, seed).ground


def proposed(path, place=(None, None), kind="ground"):
    """The findings and the settings. `kind` is as the option `--kind`."""
    text = advice(path, Workspace(path.parent), "roof", *place, kind)
    notes, _, settings = text.partition("\n\n")
    return " ".join(notes.split()), Settings.model_validate(tomllib.loads(settings))


def as_read(path, source, **which):
    return series(read(path, **source.model_dump(exclude={"files"}, exclude_unset=True)), **which)


def assert_reads_as(path, source, ghi):
    found = as_read(path, source)
    assert list(found.index) == list(ghi.index)
    np.testing.assert_allclose(found, ghi, atol=0.1)


def logged(path, ghi, late=-5 * HOUR, **more):
    path.parent.mkdir(parents=True, exist_ok=True)
    pd.DataFrame({"Timestamp": ghi.index + late, **more, "GHI": ghi.to_numpy()}).to_csv(
        path, index=False
    )
    return path
