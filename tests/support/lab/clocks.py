"""The same readings under many clocks, and samples that do not sit on the hour."""

from functools import cache

import numpy as np
import pandas as pd

from support import tables

PLACE = 23.0, 72.6, 5.5
N_SPELLINGS = 8
ZONES = ["UTC", "-06:00", "+05:45", "America/Chicago", "Australia/Lord_Howe", "site"]
INDEX = 0.8
POLAR = 78.9, 11.9, 1
SOUTHERN = -17.7, 179.9, 12


@cache
def readings():
    """Across both hemispheres' changes of clock."""
    starts = pd.date_range("2021-09-25 18:30", "2021-11-10 18:15", freq="15min")
    return tables.skies(starts, *PLACE[:2], 15, seed=1)


def _spelling(inbox, number, random):
    zone, stamp = ZONES[number % len(ZONES)], random.choice(["start", "centre", "end"])
    late = pd.Timedelta(minutes={"start": 0, "centre": 7.5, "end": 15}[stamp])
    times = (
        (readings().index + late)
        .tz_localize("UTC")
        .tz_convert("+05:30" if zone == "site" else zone)
    )
    keys = {"stamp": str(stamp), "time_zone": zone}
    if number < len(ZONES):
        return tables.table(
            inbox, f"clock_{number}", readings().set_axis(times.tz_localize(None)), PLACE, **keys
        )
    frame = (
        readings().set_axis(times.as_unit(["s", "ns"][number % 2])).sample(frac=1, random_state=0)
    )
    frame.rename_axis("time").reset_index().to_parquet(inbox / f"clock_{number}.parquet")
    entry = tables.source(
        f"clock_{number}.parquet", f"clock_{number}", frame.columns, **keys | {"time_zone": None}
    )
    return tables.site(f"clock_{number}", *PLACE) + entry


def _steady(starts, minutes, place=PLACE):
    return pd.DataFrame({"satellite": INDEX * tables.sun(starts, *place[:2], minutes).clear})


def write(inbox):
    random = np.random.default_rng(2)
    settings = [_spelling(inbox, number, random) for number in range(N_SPELLINGS)]
    hours = pd.date_range("2021-03-01", periods=240, freq="h")
    moved = hours[:120].append(hours[120:] + pd.Timedelta("30min"))
    year = pd.date_range("2020-12-31 23:00", periods=8760, freq="h")
    lit = readings()[readings().ground > 0]
    holed = (
        readings()
        .drop(readings()["2021-10-01 05:30":"2021-10-01 08:15"].index)
        .drop(pd.Timestamp("2021-10-02 03:30"))
    )
    return "".join(
        [
            *settings,
            tables.table(
                inbox,
                "snapshots",
                _steady(hours + pd.Timedelta("10min"), 0),
                PLACE,
                stamp="instant",
            ),
            tables.table(inbox, "straddling", _steady(hours, 60), PLACE),
            tables.table(inbox, "restamped", _steady(moved, 60), PLACE),
            tables.table(inbox, "daylight_only", lit, PLACE),
            tables.table(inbox, "holed", holed, PLACE),
            tables.table(inbox, "polar", tables.skies(year, *POLAR[:2], 60, seed=3), POLAR),
            tables.table(
                inbox, "southern", tables.skies(year, *SOUTHERN[:2], 60, seed=4), SOUTHERN
            ),
        ]
    )
