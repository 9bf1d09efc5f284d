"""Daily stations with planted faults, and records of known spread to assess."""

from functools import cache

import numpy as np
import pandas as pd

from support import tables

DATES = pd.date_range("2014-01-01", "2017-12-31")
BIAS = 1.03
"""Of every satellite here."""
FACTORS = {
    "sound_a": {},
    "sound_b": {},
    "sound_c": {},
    "dropped": {"2016-05-10": 0.92},
    "mended": {"2014-01-01": 0.88, "2015-03-01": 1},
    "soiled": {"2015-02-01": 0.9, "2015-11-01": 1},
    "miscalibrated": {"2014-01-01": 0.9},
}
"""From each date on."""
DRIFT_FROM = pd.Timestamp("2015-07-01")


@cache
def _clear_sky():
    return tables.sun(DATES, -30, 0, 1440, 24).clear


def sky(seed):
    random = np.random.default_rng(seed)
    is_clear = random.uniform(size=len(DATES)) < 0.5
    years = np.array([1.0, 0.97, 1.02, 0.99])[DATES.year - 2014]
    cloudy = years**4 * random.uniform(0.3, 0.8, len(DATES))
    return _clear_sky() * np.where(is_clear, random.normal(1, 0.015, len(DATES)), cloudy)


def _stepwise(factors):
    result = pd.Series(1.0, DATES)
    for date, factor in factors.items():
        result[date:] = factor
    return result


def _hours(inbox):
    starts = pd.date_range("2016-01-01", "2017-06-30 23:00", freq="h")
    truth = tables.skies(starts, -30, 10, 60, seed=3).ground
    noise = np.random.default_rng(4).normal(BIAS, 0.02, len(starts))
    frame = pd.DataFrame(
        {
            "ground_probe": truth * np.where(starts >= "2017-02-01", 0.92, 1),
            "hour_probe": truth * noise,
        }
    )
    return tables.table(inbox, "dropped_hours", frame.round(2), (-30, 10, 0))


def write(inbox):
    entries = []

    def station(name, product, longitude, ground=1, estimate=1, more="", **others):
        truth, random = sky(len(entries)), np.random.default_rng(100 + len(entries))
        columns = {"ground_probe": truth * ground}
        for own, noise in ({product: 0.015} | others).items():
            columns[own] = truth * estimate * random.normal(BIAS, noise, len(DATES))
        place, frame = (-30, longitude, 0), pd.DataFrame(columns).round(2)
        entries.append(tables.table(inbox, name, frame, place, more))

    for n, (name, factors) in enumerate(FACTORS.items()):
        station(name, "probe", n / 10, _stepwise(factors))
    years = np.maximum((DATES - DRIFT_FROM).days.to_numpy(), 0) / 365.25
    station("fading", "probe", 1, 1 - 0.05 * years)
    station("product_steps", "lone_probe", 2, estimate=_stepwise({"2016-01-01": 1.08}))
    for n in range(3):  # A haze that the satellite misses.
        station(f"hazy_{n}", "haze_probe", 3 + n / 10, _stepwise({"2016-01-01": 0.93}))
    campaign = np.where(DATES.year == 2017, 1, np.nan)
    station("assessed", "sharp", 4, campaign, more="instrument_ghi_pct = 3", blurred=0.06)
    station("overruled", "sharp", 5, campaign, more='best_estimate = "blurred"', blurred=0.06)
    station("misnamed", "sharp", 6, campaign, more='best_estimate = "sharpe"')
    return "".join([*entries, _hours(inbox)])
