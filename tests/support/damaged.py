"""Records with one fault each, beside sound ones that could be mistaken for them."""

from dataclasses import dataclass, field
from functools import cache

import numpy as np
import pandas as pd
import pvlib

from support import tables

ILLINOIS, GUAM, SYDNEY = (40.05, -88.37, -6), (13.45, 144.68, 10), (-33.9, 151.2, 10)
MUMBAI, SVALBARD = (19.1, 72.9, 5.5), (78.9, 11.9, 1)
UZBEKISTAN, SINGAPORE = (39.9, 62.0, 4), (1.35, 103.8, 8)
DEAD = slice("2023-06-10", "2023-06-16")


@dataclass
class Case:
    """`truth` and `given` are in the site's standard time."""

    topic: str | None
    truth: pd.DataFrame
    given: pd.DataFrame
    place: tuple = ILLINOIS
    keys: dict = field(default_factory=dict)


@cache
def _year_pair(place):
    starts = pd.date_range("2023-01-01", "2024-12-31 23:00", freq="h")
    sun = tables.sun(starts - pd.Timedelta(hours=place[2]), *place[:2], 60, 3).set_axis(starts)
    random = np.random.default_rng(11)
    days = np.repeat(np.clip(random.normal(0.8, 0.25, len(starts) // 24), 0.2, 1), 24)
    k = days * random.uniform(0.92, 1.04, len(starts))
    ghi = sun.clear * k
    dhi = ghi * np.clip(1.55 - 1.4 * k + 0.5 * np.exp(-8 * sun.mu), 0.15, 1)
    return pd.DataFrame(
        {
            "ground": ghi,
            "ground.dhi": dhi,
            "ground.dni": ((ghi - dhi) / sun.mu).fillna(0),
            "satellite": ghi * random.uniform(0.9, 1.1, len(starts)),
        }
    ).round(2)


def hours(*columns, place=ILLINOIS, span=slice("2023-05-01", "2023-07-31")):
    return _year_pair(place).loc[span, list(columns or ["ground"])]


def days(*columns, place=ILLINOIS):
    return hours(*columns, place=place, span=slice(None)).resample("D").mean().round(1)


def _scaled(frame, span, factor, columns=None):
    changed = frame.copy()
    changed.loc[span, columns or frame.columns[0]] *= factor
    return changed


def _copied(frame, source, target):
    changed = frame.copy()
    changed.loc[target] = frame.loc[source].to_numpy()
    return changed


def _swapped(frame, first, second, span=slice(None)):
    changed = frame.copy()
    changed.loc[span, [first, second]] = frame.loc[span, [second, first]].to_numpy()
    return changed


def _over_daylight(frame):
    minutes = pd.date_range(frame.index[0], periods=len(frame) * 720, freq="2min", tz="-06:00")
    is_up = pvlib.solarposition.ephemeris(minutes, *ILLINOIS[:2]).apparent_elevation > 0
    share = is_up.resample("D").mean()
    return frame.div(np.asarray(share), axis=0)


@cache
def cases():
    hourly, paired, daily, estimate = (
        hours(),
        hours("ground", "satellite"),
        days(),
        days("satellite"),
    )
    three = hours("ground", "ground.dni", "ground.dhi")
    two = hours("ground", "ground.dhi")
    quarters = pd.date_range("2023-06-01", "2023-06-30 23:45", freq="15min")
    fine = tables.skies(quarters + pd.Timedelta("6h"), *ILLINOIS[:2], 15, seed=3)
    fine = fine[["ground"]].set_axis(quarters)
    noisy = hourly.copy()
    noisy.loc[DEAD, "ground"] = np.random.default_rng(1).uniform(0, 1, 7 * 24)
    late = pd.concat([hourly[:"2023-06-14"], hourly["2023-06-15":].shift(freq="1h")])
    warm = hourly * 0 + 15 + np.random.default_rng(2).normal(size=hourly.shape)
    monsoon = days(place=MUMBAI)
    for year in (2023, 2024):
        monsoon = _scaled(monsoon, slice(f"{year}-06-15", f"{year}-08-31"), 0.45)
    guam, sydney = hours(place=GUAM), days(place=SYDNEY)
    uzbek = hours(place=UZBEKISTAN)
    monthly = estimate.resample("MS").mean()
    second_half, in_utc = slice("2024-07-01", None), {"time_zone": "UTC"}

    def sound(frame, place=ILLINOIS):
        return Case(None, frame, frame, place)

    return {
        "dead_hourly": Case("sensor", hourly, noisy),
        "dead_fine": Case("sensor", fine, _scaled(fine, DEAD, 0.03)),
        "dead_daily": Case("sensor", daily, _scaled(daily, DEAD, 0.05)),
        "covered": Case("sensor", paired, _scaled(paired, DEAD, 0.3)),
        "unit_down": Case("units", estimate, _scaled(estimate, second_half, 1 / 3.6)),
        "unit_up": Case("units", daily, _scaled(daily, second_half, 86400 / 41840)),
        "unit_first": Case("units", daily, _scaled(daily, slice("2024-06-30"), 0.0864)),
        "unit_month": Case("units", three, _scaled(three, "2023-06", 1e-3, list(three))),
        "unit_of_months": Case("units", monthly, _scaled(monthly, second_half, 0.024)),
        "daylight_later": Case(
            "units", estimate, pd.concat([estimate[:"2023"], _over_daylight(estimate["2024":])])
        ),
        "all_in_langleys": Case("units", estimate, estimate * 86400 / 41840),
        "daylight": Case("units", estimate, _over_daylight(estimate)),
        "stuck_daily": Case(
            "repeat",
            daily,
            _copied(daily, pd.to_datetime(["2023-06-09"] * 15), slice("2023-06-10", "2023-06-24")),
        ),
        "year_copied": Case(
            "repeat", daily, _copied(daily, slice("2023-03", "2023-12"), slice("2024-03", None))
        ),
        "week_copied": Case(
            "repeat", hourly, _copied(hourly, slice("2023-06-01", "2023-06-07"), DEAD)
        ),
        "estimate_copied": Case("repeat", estimate, _copied(estimate, "2023-05", "2023-07")),
        "west_for_east": Case("place", guam, guam.shift(freq="-10h"), (13.45, -144.68, 10), in_utc),
        "east_for_west": Case("place", hourly, hourly, (40.05, 88.37, -6)),
        "south_for_north": Case("place", hourly, hourly, (-40.05, -88.37, -6)),
        "north_for_south": Case("place", sydney, sydney, (33.9, 151.2, 10)),
        "exchanged": Case("place", uzbek, uzbek, (62.0, 39.9, 4)),
        "ghi_for_dhi": Case("columns", three, _swapped(three, "ground", "ground.dhi")),
        "ghi_for_dhi_alone": Case("columns", two, _swapped(two, "ground", "ground.dhi")),
        "dni_for_dhi": Case(
            "columns", three, _swapped(three, "ground.dni", "ground.dhi", "2023-06")
        ),
        "temperature": Case("columns", hourly, warm),
        "late_in_zone": Case(
            "clock", hourly, hourly.shift(freq="30min"), keys={"time_zone": "-06:00"}
        ),
        "late_from_june": Case("clock", hourly, late),
        "zone_sign": Case("clock", hourly, hourly, keys={"time_zone": "+06:00"}),
        "far_zone_sign": Case("clock", guam, guam, GUAM, {"time_zone": "-10:00"}),
        "sound": sound(three),
        "overcast_week": sound(_scaled(daily, DEAD, 0.17)),
        "overcast_seen": sound(_scaled(paired, DEAD, 0.06, list(paired))),
        "monsoon": sound(monsoon, MUMBAI),
        "monsoon_months": sound(1.2 * monsoon.resample("MS").mean(), MUMBAI),
        "polar_night": sound(hours(place=SVALBARD, span="2024"), SVALBARD),
        "whole_megajoules": sound((days(place=SINGAPORE) * 0.0864).round() / 0.0864, SINGAPORE),
    }


def settings(inbox):
    """Writes the files, and returns each site's settings."""
    inbox.mkdir(parents=True, exist_ok=True)
    return {
        name: tables.table(inbox, name, case.given, case.place, **{"time_zone": "site"} | case.keys)
        for name, case in cases().items()
    }


def write(folder):
    text = "".join(settings(folder / "inbox").values())
    (folder / "sunhouse.toml").write_text(text)
