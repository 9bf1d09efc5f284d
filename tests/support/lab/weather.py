"""Sites with weather: their own, in other units and steps, or an airport's."""

from functools import cache

import numpy as np
import pandas as pd
import pvlib

from support import tables

INDIA = 26.0, 78.0, 5.5
SOUTH = -33.0, 147.0, 10
LONG_GAP = slice("2019-03-10", "2019-03-14")
_UNITS = {"temperature": "F", "relative_humidity": "%", "pressure": "hPa", "wind_speed": "km/h"}


def _light(local, place, seed):
    """Closed components, under cloud that differs from day to day and from month to month."""
    random, utc = np.random.default_rng(seed), local - pd.Timedelta(hours=place[2])
    n_days = len(local) // 24
    days = random.beta(3, 1, n_days) * np.repeat(random.uniform(0.8, 1, n_days), 30)[:n_days]
    k = (0.1 + np.repeat(days, 24)) * random.uniform(0.93, 1, len(local))
    ghi = tables.sun(utc, *place[:2], 60, 4).clear.to_numpy() * k
    zenith = tables.position(utc + pd.Timedelta(minutes=30), *place[:2])
    dni = 0.9 * pvlib.irradiance.erbs(ghi, zenith, local.day_of_year.to_numpy())["dni"]
    dhi = ghi - dni * np.cos(np.radians(zenith))
    return pd.DataFrame({"ghi": ghi, "dni": dni, "dhi": dhi}, local).round(2)


def _air(local, seed):
    random = np.random.default_rng(seed)
    spells = pd.DataFrame(random.normal(size=(len(local) + 200, 3))).ewm(span=72).mean() * 8
    spells = spells[200:].set_axis(local)
    daily = np.cos(2 * np.pi * (local.hour.to_numpy() - 15) / 24)
    return pd.DataFrame(
        {
            "temperature": 20 + 6 * daily + 4 * spells[0],
            "relative_humidity": (55 - 15 * daily + 8 * spells[1]).clip(5, 100),
            "pressure": 99 + 0.3 * spells[2],
            "wind_speed": (3 + daily + spells[2]).clip(0.2),
        }
    ).round(2)


@cache
def india():
    """Four whole years, in the warehouse's units, by local time."""
    local = pd.date_range("2015-01-01", "2018-12-31 23:00", freq="h")
    return _light(local, INDIA, 31).join(_air(local, 32))


@cache
def lost_hours():
    """3% of 2016: single hours, afternoons and whole days."""
    random, hours = np.random.default_rng(33), india().loc["2016"].index
    lengths = [1] * 71 + [8] * 12 + [48] * 2
    starts = random.choice(len(hours) // 50, len(lengths), replace=False) * 50
    return hours[np.concatenate([at + np.arange(n) for at, n in zip(starts, lengths, strict=True)])]


@cache
def south():
    local = pd.date_range("2019-01-01", "2019-12-31 23:00", freq="h")
    return _light(local, SOUTH, 34).join(_air(local, 35))


def _source(name, site_id, product, units, **keys):
    series = [{"column": v, "variable": v, "kind": "satellite"} for v in units if not units[v]]
    series += [{"column": v, "variable": v, "unit": unit} for v, unit in units.items() if unit]
    entry = tables.source(name, site_id, [], product=product, **keys)
    return entry.replace("series = []", f"series = [{', '.join(map(tables.inline, series))}]")


def _india(inbox):
    given = india().drop(lost_hours())
    given = given.assign(
        temperature=given.temperature * 1.8 + 32,
        pressure=given.pressure * 10,
        wind_speed=given.wind_speed * 3.6,
    )
    given.round(4).to_csv(inbox / "india.csv", index_label="time")
    units = dict.fromkeys(["ghi", "dni", "dhi"]) | _UNITS
    yield tables.site("india", *INDIA, 'name = "=Gwalior, \\"M.P.\\""')
    yield _source("india.csv", "india", "orbit", units, time_zone="+05:30")


def _south(inbox):
    """GHI alone, with a gap that a dimmer product covers. An airport 11 km off has the weather."""
    whole = south().shift(-SOUTH[2], freq="h")
    own = south().ghi.drop(south()[LONG_GAP].index).shift(-SOUTH[2], freq="h")
    yield tables.table(
        inbox, "down_under", pd.DataFrame({"first": own, "dim": 0.8 * whole.ghi}), SOUTH
    )
    reports = {
        "station": "YSIM",
        "valid": whole.index + pd.Timedelta(minutes=30),
        "tmpc": whole.temperature,
        "dwpc": whole.temperature - 8,
        "sknt": whole.wind_speed * 3600 / 1852,
        "drct": 350,
        "alti": 29.92,
        "skyc1": "CLR",
    }
    text = pd.DataFrame(reports).iloc[::3].to_csv(index=False)
    (inbox / "ysim.csv").write_text(f"#DEBUG: Time Zone -> Etc/UTC\n{text}")
    yield tables.site("iem_ysim", SOUTH[0] - 0.1, *SOUTH[1:])


def _steps(inbox):
    """Temperature that rises a degree an hour from midnight UTC, at a site half an hour off it."""
    shift = 'adjust = [{ product = "late", shift_minutes = -60 }]'
    yield tables.site("ramps", 20, 80, 5.5, shift)
    for name, step, stamp, to_middle_h in [
        ("fine", "10min", "end", -1 / 12),
        ("hourly", "1h", "start", 0.5),
        ("sparse", "3h", "instant", 0),
        ("late", "30min", "start", 0.25 - 1),
    ]:
        times = pd.date_range("2020-01-01", "2020-01-02", freq=step)
        celsius = (times - times[0]) / pd.Timedelta(hours=1) + to_middle_h
        frame = pd.DataFrame({"temperature": celsius, "wind_direction": 350}, times)
        frame.iloc[::2, 1] = 10
        frame.to_csv(inbox / f"ramp_{name}.csv", index_label="time")
        units = {"temperature": "C", "wind_direction": "deg"}
        yield _source(f"ramp_{name}.csv", "ramps", name, units, stamp=stamp)


def write(inbox):
    return "".join([*_india(inbox), *_south(inbox), *_steps(inbox)])
