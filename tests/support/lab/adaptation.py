"""Campaigns that are short, or measure three components, or have two products to fuse."""

from functools import cache

import numpy as np
import pandas as pd
import pvlib

from support import tables

PLACE = 38.0, -30.0, -2
GAPS = {"east": slice("2021-03-10", "2021-03-19"), "west": slice("2021-05-10", "2021-05-19")}
STARTS = pd.date_range("2021-01-01 02:00", periods=8760, freq="h")
SUMMER = slice("2021-06-01 02:00", "2021-08-01 01:00")


def _with_parts(name, ghi):
    zenith = tables.position(STARTS + pd.Timedelta("30min"), *PLACE[:2])
    parts = pvlib.irradiance.erbs(ghi.to_numpy(), zenith, STARTS.day_of_year.to_numpy())
    columns = {name: ghi, f"{name}.dni": parts["dni"], f"{name}.dhi": parts["dhi"]}
    return pd.DataFrame(columns, STARTS).round(2)


@cache
def year():
    """The truth, and two products that read high and low, each with noise of its own."""
    ground = tables.skies(STARTS, *PLACE[:2], 60, seed=31).ground
    noise = np.random.default_rng(32).normal(size=(2, len(STARTS))).clip(-2, 2)
    east, west = ground * (1.06 + 0.06 * noise[0]), ground * (0.92 + 0.08 * noise[1])
    named = {"ground": ground, "east": east, "west": west}
    return pd.concat([_with_parts(name, ghi) for name, ghi in named.items()], axis=1)


def summer_haze():
    """Reads 10% high in June and July, and true otherwise."""
    seen = year().east / 1.06
    seen.loc[SUMMER] *= 1.1
    return seen.round(2)


def write(inbox):
    gappy = year().copy()
    for name, gap in GAPS.items():
        gappy.loc[gap, gappy.columns.str.startswith(name)] = np.nan
    west = ["west", "west.dni", "west.dhi"]
    days = year()[["ground", *west]].shift(-2, freq="h").resample("D").mean()
    short = pd.DataFrame({"ground": year().ground[SUMMER], "hazy": summer_haze()})
    return "".join(
        [
            tables.table(inbox, "two_products", gappy, PLACE),
            tables.table(inbox, "pyranometer_only", year()[["ground", "west", "west.dni"]], PLACE),
            tables.table(inbox, "split_by_day", days, PLACE, time_zone="site"),
            tables.table(inbox, "two_months", short, PLACE),
        ]
    )
