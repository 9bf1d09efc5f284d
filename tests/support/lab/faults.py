"""A three-component station with one planted fault a day, and files that are wrong."""

import numpy as np
import pandas as pd

from support import tables
from support.lab import clocks

PLACE = 40.0, 0.0, 0
DAYS = {
    "physical_limit": 2,
    "rare_limit": 3,
    "closure": 4,
    "diffuse_ratio": 5,
    "k_index": 6,
    "tracker_off": 7,
    "stuck": 8,
    "straight_line": 9,
    "copied": 10,
    "exclusion": 11,
    "source_flag": 12,
}
SOUND_DAY, COLD_NIGHT = 14, 15
HOSTILE = "=<img src=x onerror=alert(1)>'; drop table sites; --{{ 1/0 }}"


def _station():
    starts = pd.date_range("2022-06-01", periods=16 * 96, freq="15min")
    sun, sky = tables.sun(starts, *PLACE[:2], 15), tables.skies(starts, *PLACE[:2], 15, seed=5)
    ghi = sun.clear * np.random.default_rng(6).uniform(0.9, 1, len(sun))
    dhi = ghi * (0.2 + 0.7 * np.exp(-8 * sun.mu))
    frame = pd.DataFrame(
        {
            "ground": ghi,
            "ground.dhi": dhi,
            "ground.dni": ((ghi - dhi) / sun.mu).fillna(0),
            "satellite": sky.satellite,
            "flag": "ok",
        }
    ).round(3)

    def midday(test):
        return slice(f"2022-06-{DAYS[test]:02} 10:00", f"2022-06-{DAYS[test]:02} 13:45")

    frame.loc[midday("physical_limit"), "ground"] += 2500
    frame.loc[midday("rare_limit"), "ground"] = frame.ground * 0.01 + 1.3 * sun.toa + 50
    frame.loc[midday("closure"), "ground.dni"] *= 0.7
    frame.loc[midday("diffuse_ratio"), "ground.dhi"] = frame.ground * 1.06
    frame.loc[midday("k_index"), "ground.dni"] += 350
    frame.loc[midday("tracker_off"), ["ground.dni", "ground.dhi"]] = np.c_[
        np.zeros(16), frame.ground[midday("tracker_off")]
    ]
    frame.loc[midday("stuck"), "ground"] = 850.0
    frame.loc[midday("straight_line"), "ground"] = np.linspace(800, 900, 16).round(1)
    frame.loc[midday("copied"), "ground"] = frame.satellite
    frame.loc[midday("source_flag"), "flag"] = "bad"
    frame.loc[(frame.index.day == COLD_NIGHT) & (sun.toa == 0), "ground"] = -3.0
    return frame


def write(inbox):
    station = _station()
    station.to_csv(inbox / "faulty.csv", index_label="time")
    rule = 'exclude = [{ from = 2022-06-11, to = 2022-06-11, after = "10:00", before = "14:00" }]'
    entry = tables.source("faulty.csv", "faulty", station.columns[:-1])
    flagged = entry.replace(
        'column = "ground",', 'column = "ground", flag_column = "flag", bad_flags = ["bad"],'
    )
    plain = station[["ground", "satellite"]]["2022-06-13":]
    plain[:200].to_csv(inbox / "overlap_a.csv", index_label="time")
    (plain[100:] + np.where(np.arange(len(plain) - 100) < 7, 1, 0)[:, None]).to_csv(
        inbox / "overlap_b.csv", index_label="time"
    )
    text = plain.to_csv(index_label="time").splitlines()
    text[40:42] = [text[40].rpartition(",")[0] + ",oops", "2022-06-31 10:00:00,1,2"]
    (inbox / "ragged.csv").write_text("\n".join(text))
    (inbox / "mystery.txt").write_text("Dear diary,\nit was sunny.\n")
    plain.to_csv(inbox / "o'hostile; --.csv", index_label="time")
    return "".join(
        [
            tables.site("faulty", *PLACE, rule) + flagged,
            tables.site("overlap", *PLACE)
            + tables.source("overlap_?.csv", "overlap", plain.columns),
            tables.site("ragged", *PLACE) + tables.source("ragged.csv", "ragged", plain.columns),
            tables.site(HOSTILE, *PLACE)
            + tables.source("o'hostile; --.csv", HOSTILE, plain.columns),
            tables.table(inbox, "in_wh", clocks.readings()[["ground"]] / 4, clocks.PLACE),
            tables.table(inbox, "in_kw", plain[["ground"]] / 1000, PLACE),
            tables.source("in_kw.csv", "nowhere", ["ground"]),
            tables.source("absent_*.csv", "faulty", ["ground"]),
        ]
    )
