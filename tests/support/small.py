"""A workspace small enough to refresh many times."""

import numpy as np
import pandas as pd

from sunhouse.demo.scenes import grid, midwest
from support import tables

SITES = {"a": (35.0, -100.0, -7), "b": (35.6, -100.4, -7), "c": (36.0, -99.5, -7)}


def write_pairs(folder, site_id, part, seed):
    """Part 0 is the first half of 2019; part 1 overlaps it and runs into 2020."""
    starts = pd.date_range(
        pd.Timestamp("2019-01-01") + pd.Timedelta(days=170 * part), periods=24 * 200, freq="h"
    )
    skies = tables.skies(starts, *SITES[site_id][:2], 60, seed)
    skies.to_csv(folder / "inbox" / f"{site_id}_{part}.csv", index_label="time")


def write_grid(folder, month, seed):
    times = pd.date_range(f"2019-{month:02}-01", f"2019-{month + 1:02}-01", freq="h")[
        :-1
    ].to_numpy()
    lats, lons = np.arange(34, 36, 0.5), np.arange(-101, -99, 0.5)
    flux = grid.spoil(grid.snapshots(times, lats, lons, seed)[0], seed)
    grid.write_grid(folder / "inbox" / f"grid_{month}.nc", times, lats, lons, SIS=flux)


def write_airport(folder):
    local, random = (
        pd.date_range("2019-01-01", periods=24 * 90, freq="h").to_numpy("M8[s]"),
        np.random.default_rng(0),
    )
    reports = midwest.reports(local, random.normal(size=len(local)), random, np.ones(len(local)))
    midwest.write_reports(folder / "inbox" / "airport.csv", reports)


def write_settings(folder, more=""):
    entries = [
        tables.site(s, *place) + tables.source(f"{s}_*.csv", s, ["ground", "satellite"])
        for s, place in SITES.items()
    ]
    (folder / "inbox").mkdir(parents=True, exist_ok=True)
    (folder / "sunhouse.toml").write_text(
        "".join([*entries, tables.site("iem_sim", 35.1, -100, -7), more])
    )


def write(folder):
    write_settings(folder)
    for seed, (site_id, part) in enumerate((site_id, part) for site_id in SITES for part in (0, 1)):
        write_pairs(folder, site_id, part, seed)
    write_grid(folder, 3, seed=0)
    write_airport(folder)
    return folder
