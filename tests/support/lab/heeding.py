"""Faulty stations beside sound twins, airports in winter, and a typical year."""

import numpy as np
import pandas as pd

from support import tables
from support.lab.airports import record

TYPICAL_INDEX = 0.7
_YEAR = pd.date_range("2016-01-01", "2016-12-31 23:00", freq="h")


def _airport(inbox, name, latitude, longitude, reports):
    (inbox / f"{name}.isd").write_text("\n".join(reports))
    entry = f'[[sources]]\nfiles = "{name}.isd"\nsite = "{name}"\n'
    return tables.site(name, latitude, longitude, 0) + entry


def _twins(inbox):
    """The satellite reads 6% high at both; a wall hides one station's afternoon sun."""
    random = np.random.default_rng(23)
    is_overcast = np.repeat(random.uniform(size=366) < 0.3, 24)
    reports = [
        record(time, [("OVC", 2000) if overcast else ("CLR", None)])
        for time, overcast in zip(_YEAR[: 200 * 24], is_overcast, strict=False)
    ]
    for name, longitude in (("open", 0), ("walled", 3)):
        sun = tables.sun(_YEAR, 28, longitude, 60, 4)
        truth = sun.clear * np.where(is_overcast, 0.4, 1) * random.uniform(0.96, 1.04, len(sun))
        is_hidden = (name == "walled") & (_YEAR.hour > 12) & (sun.mu < 0.5)
        frame = pd.DataFrame(
            {
                "ground_twin": truth * np.where(is_hidden, 0.3, 1),
                "orbiter": truth * random.normal(1.06, 0.03, len(sun)),
            }
        )
        yield tables.table(inbox, name, frame.round(3), (28, longitude, 0))
        yield _airport(inbox, f"{name}_airport", 28.05, longitude, reports)


def _steps(inbox):
    """Both stations fall by 15% in 2005. At one of them the satellite sees the sky do it."""
    random = np.random.default_rng(24)
    dates = pd.date_range("2000-01-01", "2009-12-31")
    sky = pd.Series(random.uniform(150, 280, len(dates)), dates)
    fallen = sky * np.where(dates.year >= 2005, 0.85, 1)
    for name, longitude, seen in (("sensor_steps", -20, sky), ("sky_steps", -25, fallen)):
        noisy = seen * random.normal(1.05, 0.03, len(dates))
        frame = pd.DataFrame({"ground_steps": fallen, "watcher": noisy}).round(3)
        yield tables.table(inbox, name, frame, (0, longitude, 0))


def _winters(inbox):
    times = pd.date_range("2016-04-01", periods=72, freq="h")
    reports = [
        record(time, [("SCT", 2000)], dew_point="-0150").replace("+02001-0150", "-00501-0150")
        for time in times
    ]
    (inbox / "april_snow.csv").write_text("USC00000002,20160402,SNWD,100,,,7,\n")
    yield tables.site("ghcnd_usc00000002", 50.1, 0, 0)
    yield _airport(inbox, "snowy", 50, 0, reports)
    yield _airport(inbox, "frozen", 55, 0, reports)


def _typical_year(inbox):
    """Its cloud says clear, so the airport model reads far above its GHI."""
    starts = pd.date_range("1999-01-01", periods=8760, freq="h")
    ghi = TYPICAL_INDEX * tables.sun(starts, 20, 0, 60, 4).clear
    rows = [
        f"{start:%m/%d/%Y},{start.hour + 1:02}:00,{value:.0f},0,0,12,5,990,77777"
        for start, value in ghi.items()
    ]
    header = (
        "Date (MM/DD/YYYY),Time (HH:MM),GHI (W/m^2),TotCld (tenths),OpqCld (tenths),"
        "Dry-bulb (C),Dew-point (C),Pressure (mbar),CeilHgt (m)"
    )
    (inbox / "typical.csv").write_text("\n".join(['1,"NOWHERE",XX,0,20,0,0', header, *rows]))
    return '[[sources]]\nfiles = "typical.csv"\nsite = "typical"\nformat = "tmy3"\n'


def write(inbox):
    return "".join([*_twins(inbox), *_steps(inbox), *_winters(inbox), _typical_year(inbox)])
