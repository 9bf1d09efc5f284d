"""Airports under one law of cloud, not the printed one, with and without satellites."""

from functools import cache

import numpy as np
import pandas as pd

from sunhouse.demo import weather
from sunhouse.demo.scenes import midwest
from support import tables

LATITUDE, AUTOMATED_FROM = -30, np.datetime64("2002-03-01")
# Each airport's days of reports, and of those the days that its satellite has.
DAYS = {
    "taught": (365, 365),
    "pupil": (365, 0),
    "two_eras": (850, 850),
    "tied": (850, 365),
    "stranger": (90, 0),
}


@cache
def simulated(name):
    """The reports, and the true daily means."""
    number, n_days = list(DAYS).index(name), DAYS[name][0]
    local = weather.hours_of(2001, 3)[: 24 * n_days]
    cloudiness = weather.persistent(np.random.default_rng([40, number]), len(local), 10)
    seen, whole = (
        midwest.reports(local, cloudiness, np.random.default_rng([41, number]), sees_high)
        for sees_high in (1.0 * (local < AUTOMATED_FROM), np.ones(len(local)))
    )
    low = np.digitize(cloudiness, [-0.4, 0.1, 0.6])
    has_high = (np.asarray(whole["skyc2"]) == "BKN") | (
        whole["skyl1"].to_numpy(zero_copy_only=False) == 25000
    )
    clear = tables.sun(pd.DatetimeIndex(seen["valid"]), LATITUDE - 2 * number, -90, 60, 2).clear
    hours = clear.to_numpy() * np.take([0.95, 0.8, 0.5, 0.2], low) * np.where(has_high, 0.75, 1)
    return seen, pd.Series(hours.reshape(-1, 24).mean(axis=1), pd.DatetimeIndex(local[::24]))


def write(inbox):
    entries, random = [], np.random.default_rng(42)
    for number, (name, (_, n_seen)) in enumerate(DAYS.items()):
        reports, truth = simulated(name)
        if name == "stranger":  # Always overcast, which no other airport is.
            reports = reports | {"skyc1": np.full(len(truth) * 24, "OVC")}
        midwest.write_reports(inbox / f"{name}_reports.csv", reports)
        entries += [
            tables.site(name, LATITUDE - 2 * number, -90, -6),
            f'[[sources]]\nfiles = "{name}_reports.csv"\nsite = "{name}"\n',
        ]
        if not n_seen:
            continue
        days = pd.DataFrame({"keen": truth[:n_seen] * random.normal(1, 0.03, n_seen)})
        if name == "taught":
            days["blurred"] = truth * random.uniform(0.7, 1.1, n_seen)
            days["halved"] = truth / 2
        days.round(2).to_csv(inbox / f"{name}_days.csv", index_label="time")
        entries.append(
            tables.source(f"{name}_days.csv", name, days.columns, time_zone="site", interval="1d")
        )
    return "".join(entries)
