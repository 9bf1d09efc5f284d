"""An hourly grid whole and spoiled, and daily grids with values that can be worked by hand."""

from functools import cache

import numpy as np
import pandas as pd
import xarray as xr

from sunhouse.demo.scenes.grid import snapshots, spoil, write_grid
from support import tables

LATITUDES, LONGITUDES = np.arange(44, 50, 0.5), np.arange(-101, -95, 0.5)
TIMES = pd.date_range("2005-02-28 00:15", "2005-04-02 23:15", freq="h").to_numpy()
FROZEN, BLANK = np.datetime64("2005-03-10T18:15"), np.datetime64("2005-03-11T18:15")
IN_GAPS = 48.5, -96.5
"""A site on a cell, whose station reads what the whole grid says."""
DAILY_LATITUDES, DAILY_LONGITUDES = [-10.0, -11.0], [349.0, 350.0]


@cache
def flux():
    return snapshots(TIMES, LATITUDES, LONGITUDES, seed=11)[0]


def june(year):
    """200 W/m2, but for a dark week and a bright day in 2002."""
    values = np.full(30, 200.0)
    if year == 2002:
        values[9:16], values[25] = [150, 100, 50, 100, 150, 150, 150], 260
    return values


def _daily(path, name, scale, years):
    dates = np.concatenate([pd.date_range(f"{year}-06-01", periods=30) for year in years])
    values = (
        np.concatenate([june(year) for year in years])[:, None, None]
        * scale
        * np.array([[1, 1.1], [0.9, 0.8]])
    )
    coordinates = {"time": dates, "lat": DAILY_LATITUDES, "lon": DAILY_LONGITUDES}
    xr.Dataset(
        {"flux": (("time", "lat", "lon"), values, {"units": "W m-2"})}, coordinates
    ).to_netcdf(path)
    return _source(path.name, name, "flux")


def _source(files, product, column="total"):
    entry = tables.inline({"column": column, "product": product, "kind": "satellite"})
    return f'[[sources]]\nfiles = "{files}"\nseries = [{entry}]\n'


def _mast(inbox):
    cell = flux()[:, LATITUDES.searchsorted(IN_GAPS[0]), LONGITUDES.searchsorted(IN_GAPS[1])]
    pd.DataFrame({"ground_mast": 0.97 * cell}, TIMES).to_csv(inbox / "mast.csv", index_label="time")
    return tables.source("mast.csv", "in_gaps", ["ground_mast"], stamp="instant")


def write(inbox):
    spoiled = spoil(flux(), seed=12, holes=0.15, images=0.1)
    stalled = flux()[:360].copy()
    frozen, blank = (TIMES.searchsorted(time) for time in (FROZEN, BLANK))
    stalled[frozen], stalled[blank] = stalled[frozen - 1], 0
    write_grid(inbox / "stalled.nc", TIMES[:360], LATITUDES, LONGITUDES, total=stalled)
    write_grid(inbox / "spoiled.nc", TIMES, LATITUDES, LONGITUDES, total=spoiled)
    write_grid(inbox / "whole_a.nc", TIMES[:500], LATITUDES, LONGITUDES, total=flux()[:500])
    write_grid(inbox / "whole_b.nc", TIMES[300:], LATITUDES, LONGITUDES, total=flux()[300:])
    write_grid(
        inbox / "grown_a.nc", TIMES[:360], LATITUDES[:6], LONGITUDES[:6], total=flux()[:360, :6, :6]
    )
    write_grid(inbox / "grown_b.nc", TIMES[360:], LATITUDES, LONGITUDES, total=flux()[360:])
    return "".join(
        [
            _source("spoiled.nc", "spoiled"),
            _source("stalled.nc", "stalled"),
            _source("whole_?.nc", "whole"),
            _source("grown_?.nc", "grown"),
            _daily(inbox / "junes.nc", "junes", 1, (2001, 2002, 2003)),
            _daily(inbox / "bright_junes.nc", "bright", 1.1, (2001, 2002)),
            '[[splices]]\nname = "all_junes"\nsource = "bright"\nreference = "junes"\n',
            tables.site("on_cell", -10, 349, -1),
            tables.site("between_cells", -10.25, -10.6, -1),
            tables.site("in_gaps", *IN_GAPS, -7),
            _mast(inbox),
            tables.site("off_grid", -12, -10.5, -1),
        ]
    )
