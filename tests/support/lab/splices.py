"""Splices by a chosen method, at a site and between grids with long wave; a grid that steps."""

import numpy as np
import pandas as pd
import xarray as xr

from support import tables

LATITUDE, LONGITUDE = -30.0, 25.0
_DATES = pd.date_range("2001-01-01", "2004-12-31")


def _grid(inbox, product, **variables):
    cells = {
        name: (
            ("time", "lat", "lon"),
            np.multiply.outer(values.to_numpy(), [[1, 0.9], [0.8, 0.7]]),
            {"units": "W m-2"},
        )
        for name, values in variables.items()
    }
    axes = {
        "time": variables["ghi"].index,
        "lat": [LATITUDE, LATITUDE + 1],
        "lon": [LONGITUDE, LONGITUDE + 1],
    }
    xr.Dataset(cells, axes).to_netcdf(inbox / f"{product}.nc")
    series = ", ".join(
        tables.inline({"column": name, "variable": name, "product": product, "kind": "satellite"})
        for name in variables
    )
    return f'[[sources]]\nfiles = "{product}.nc"\nseries = [{series}]\n'


def write(inbox):
    random = np.random.default_rng(51)
    toa = 355 + 135 * np.cos(2 * np.pi * (_DATES.day_of_year.to_numpy() + 10) / 365.25)
    ghi = pd.Series(toa * random.uniform(0.3, 0.74, len(_DATES)), _DATES)
    lwd = pd.Series(random.uniform(280, 380, len(_DATES)), _DATES)

    def spoiled(values):
        return 0.9 * values + 20 + random.normal(0, 4, len(values))

    return "".join(
        [
            _grid(inbox, "elder", ghi=spoiled(ghi), lwd=spoiled(lwd)),
            _grid(inbox, "younger", ghi=ghi["2002":], lwd=lwd["2002":]),
            _grid(inbox, "jolted", ghi=ghi * np.where(_DATES.year < 2003, 1, 0.85)),
            tables.site("spliced_cell", LATITUDE, LONGITUDE, 2),
            '[[splices]]\nname = "lined_up"\nsource = "elder"\nreference = "younger"\n',
            'method = "linear"\n',
        ]
    )
