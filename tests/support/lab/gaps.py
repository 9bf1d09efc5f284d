"""Records whose gaps are their darkest days, and others that are short or seasonally biased."""

from functools import cache

import numpy as np
import pandas as pd
import xarray as xr

from support import tables

PLACE = -30.0, 0.0, 0
SEASONAL_BIAS = 0.06
_SPLICE = """
[[splices]]
name = "monthly_merged"
source = "early"
reference = "late"
"""


@cache
def whole():
    """Three years. The satellite reads high under cloud, and errs by the day and by the hour."""
    random = np.random.default_rng(21)
    starts = pd.date_range("2014-01-01", "2016-12-31 23:00", freq="h")
    clear = tables.sun(starts, *PLACE[:2], 60, 4).clear
    weather, error = (
        np.repeat(daily, 24)
        for daily in (0.1 + 0.95 * random.beta(1.6, 0.9, 1096), random.normal(0, 0.04, 1096))
    )
    k = weather * random.uniform(0.9, 1.1, len(starts))
    seen = 0.12 + 0.9 * k + error + random.normal(0, 0.05, len(starts))
    return pd.DataFrame({"ground_gappy": clear * k, "lender": clear * seen.clip(0.02)}).round(3)


def darkest_days():
    days = whole().ground_gappy.resample("D").mean()
    return days.index[days.groupby(days.index.to_period("M")).rank() <= 5]


def _stations(inbox):
    gappy = whole().copy()
    gappy.loc[gappy.index.normalize().isin(darkest_days()), "ground_gappy"] = np.nan
    yield tables.table(inbox, "darkest", gappy, PLACE)
    days = whole()[["ground_gappy"]].resample("D").mean().round(3)
    is_dark = days.index.isin(darkest_days())
    yield tables.table(inbox, "lone_absent", days[~is_dark], (-30, 10, 0))
    for number, (name, is_bad) in enumerate(
        [("lone_dark", is_dark), ("lone_random", days.index.day == 9)]
    ):
        days.assign(flag=np.where(is_bad, "bad", "ok")).to_csv(
            inbox / f"{name}.csv", index_label="time"
        )
        yield tables.site(name, -30, -5 - 5 * number, 0)
        yield tables.source(f"{name}.csv", name, ["ground_gappy"]).replace(
            "{ column", '{ flag_column = "flag", bad_flags = ["bad"], column'
        )


def _seasonal_splice(inbox):
    """The early record is biased by season, and reads high only from the overlap on."""
    months = pd.date_range("1990-01-01", "2007-12-01", freq="MS")
    truth = pd.Series(np.random.default_rng(22).normal(200, 5, len(months)), months)
    bias = 1 + SEASONAL_BIAS * np.cos(np.pi * months.month / 6) + 0.05 * (months.year >= 2001)
    frame = pd.DataFrame({"early": truth * bias, "late": truth["2001":]}).round(3)
    return tables.table(inbox, "seasonal", frame, (0, 20, 0)) + _SPLICE


def _grid(inbox):
    """Four years, of which the last has three days of June."""
    dates = pd.date_range("2001-01-01", "2004-12-31")
    dates = dates[(dates < "2004-06-04") | (dates > "2004-06-30")]
    flux = (200.0 + 10 * (dates.year.to_numpy() - 2002))[:, None, None] * np.ones((2, 2))
    xr.Dataset(
        {"flux": (("time", "lat", "lon"), flux, {"units": "W m-2"})},
        {"time": dates, "lat": [3.0, 4.0], "lon": [5.0, 6.0]},
    ).to_netcdf(inbox / "short_june.nc")
    entry = tables.inline({"column": "flux", "product": "short_june", "kind": "satellite"})
    return f'[[sources]]\nfiles = "short_june.nc"\nseries = [{entry}]\n'


def write(inbox):
    return "".join([*_stations(inbox), _seasonal_splice(inbox), _grid(inbox)])
