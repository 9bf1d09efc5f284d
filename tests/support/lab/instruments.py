"""Masts with twin sensors, faulty components, soiling, a lean, exact exclusions and planes."""

from functools import cache

import numpy as np
import pandas as pd
import pvlib

from support import tables

PLACE = 35, 30, 2
STOPPED, DIRTY = ("2018-06-10", "2018-06-12"), ("2018-07-01", "2018-07-04")
COVERED = "2018-07-20", "2018-07-22"
GAP = "2018-06-20", "2018-06-24"
"""The sound twin has no readings then."""
BIAS, ALBEDO = 1.05, 0.35
PLANES = """planes = [
  { name = "array", tilt_deg = 30, azimuth_deg = 160 },
  { name = "rows", tracking = true, max_angle_deg = 55, ground_cover_ratio = 0.35 },
]"""
_RULES = """exclude = [
  { from = 2018-06-05T09:30:00, to = 2018-06-05T14:00:00, variables = ["dni"], reason = "Fogged" },
  { from = 2018-06-07T10:00:00Z, to = 2018-06-07T11:00:00Z, product = "ground_mast" },
  { from = 2018-06-09, to = 2018-06-09, variables = ["lwd"], reason = "Idle" },
  { from = 2081-06-09, to = 2081-06-09, reason = "Wrong year" },
]"""


@cache
def truth():
    """Two years of hours. Half the days are cloudless, as are all those with a planted fault."""
    starts = pd.date_range("2017-01-01", "2018-12-31 21:00", freq="h")
    random, days = np.random.default_rng(25), (starts - starts[0]).days
    sun = pvlib.solarposition.get_solarposition(starts + pd.Timedelta(minutes=30), *PLACE[:2])
    level = tables.sun(starts, *PLACE[:2], 60)
    is_clear = pd.Series((random.uniform(size=731) < 0.5)[days], starts)
    for first, last in (STOPPED, DIRTY, COVERED, ("2018-06-05", "2018-06-07")):
        is_clear[first:last] = True
    through = np.where(is_clear, 1, random.uniform(0, 0.9, len(starts)) ** 2)
    dni = 1040 * np.exp(-0.11 / level.mu.clip(0.02)) * random.normal(1, 0.015, 731)[days] * through
    dhi = level.toa * (0.09 + 0.25 * (1 - through) * random.uniform(0.5, 1.2, len(starts)))
    columns = {"ghi": dni * level.mu + dhi, "dni": dni, "dhi": dhi}
    return pd.DataFrame(columns).assign(zenith=sun.zenith.values, azimuth=sun.azimuth.values)


def on_plane(tilt, facing, albedo=0.2):
    sky = truth()
    normal = pvlib.irradiance.get_extra_radiation(sky.index)
    parts = sky.zenith, sky.azimuth, sky.dni, sky.ghi, sky.dhi, normal
    found = pvlib.irradiance.get_total_irradiance(tilt, facing, *parts, None, albedo, model="perez")
    return found.poa_global.where(sky.zenith < 89, sky.ghi)


def losses():
    days = (truth().index - truth().index[0]).days
    return 0.002 * ((days + 20) % 52)


def write(inbox):
    sky, random, entries = truth(), np.random.default_rng(26), []
    ghi, summer = sky.ghi, slice("2018-05-01", "2018-07-31 21:00")

    def mast(name, columns, period=summer, more="", **keys):
        frame = pd.DataFrame(columns)[period].round(2)
        entries.append(tables.table(inbox, name, frame, PLACE, more, **keys))

    def sensor(values, factor=1):
        return values * factor * random.normal(1, 0.003, len(values))

    def components(product="ground_mast"):
        return {f"{product}.{name}": sensor(sky[name]) for name in ("ghi", "dni", "dhi")}

    def satellite(name):
        return {f"{name}_eye": ghi * random.normal(BIAS, 0.03, len(ghi))}

    twins = components() | {"ground_high": sensor(ghi, 1.04)} | satellite("closed")
    twins["ground_mast.ghi"][slice(*GAP)] = np.nan
    mast("twins_closed", twins)
    mast("twins_ruled", twins, more='reference = "ground_high"')
    apart = components() | {"ground_other": sensor(ghi)}
    mast("twins_apart", apart, more='reference = "ground_other"')
    pair = {"ground_a": sensor(ghi, 0.96), "ground_b": sensor(ghi)} | satellite("pair")
    logged = 'instruments = [{ product = "ground_b", model = "CMP22", uncertainty_pct = 1 }]'
    mast("twins_alone", pair, more=logged)
    days = pd.DataFrame(pair).shift(2, "h")["2018-05-01":"2018-07-31"].resample("D").mean()
    mast("twins_daily", days, time_zone="site")
    mast("twins_late", pd.DataFrame(pair).shift(1, "h"))

    year = slice("2018-01-01", None)
    stepped = sensor(ghi, np.where(ghi.index >= "2018-07-01", 1.08, 1))
    biased = {"far_eye": ghi * random.normal(1.08, 0.03, len(ghi))}
    mast("twins_part", {"ground_a": sensor(ghi), "ground_b": stepped} | biased, year)
    mast(
        "twins_left", {"ground_a": sensor(ghi)[:"2018-03-31"], "ground_b": sensor(ghi, 0.96)}, year
    )

    three = {f"ground_{n}": sensor(ghi) for n in "abc"}
    three["ground_a"]["2018-06-15 03:00":"2018-06-15 04:00"] *= 0.6
    mast("dewy", three)

    faulty = components()
    faulty["ground_mast.dni"][slice(*STOPPED)] = 0
    faulty["ground_mast.dhi"][slice(*STOPPED)] = 0.99 * ghi[slice(*STOPPED)]
    faulty["ground_mast.dni"][slice(*DIRTY)] *= 0.8
    faulty["ground_mast.ghi"][slice(*COVERED)] *= 0.8
    mast("components", faulty)
    mast("no_beam", {name: own for name, own in faulty.items() if not name.endswith("dni")})
    fogged = components()
    fogged["ground_mast.dni"]["2018-06-05 07:00":"2018-06-05 11:00"] *= 0.3
    mast("ruled_exactly", fogged, slice("2018-06-01", "2018-06-10"), _RULES)

    whole = slice(None)
    mast("soils", {"ground_mast": sensor(ghi, 1 - losses())} | satellite("soils"), whole)
    for name, facing in (("leans_east", 90), ("leans_south", 180)):
        mast(name, {"ground_mast": sensor(on_plane(5, facing))} | satellite(name), year)
    measured = {
        "ground_mast.reflected": ALBEDO * ghi,
        "ground_mast.gti_array": sensor(on_plane(30, 160, ALBEDO)),
    }
    exact = {f"ground_mast.{name}": sky[name] for name in ("ghi", "dni", "dhi")}
    mast("planes", exact | measured, year, PLANES)
    gappy = {"ground_mast": ghi.mask((ghi.index.day % 7 == 0) & (ghi.index.month == 6))}
    wrong = {"ground_mast.reflected": sensor(ghi)} | satellite("gappy")
    mast("planes_gappy", gappy | wrong, more='planes = [{ name = "flat", tilt_deg = 0 }]')
    years = pd.date_range("2014-01-01", "2018-12-31")
    clear = tables.sun(years, *PLACE[:2], 1440, 24).clear
    daily = {"plane_eye": clear * random.uniform(0.5, 1.05, len(years))}
    flat = 'planes = [{ name = "flat", tilt_deg = 0 }, { name = "array", tilt_deg = 30 }]'
    mast("planes_daily", daily, whole, flat, time_zone="site")
    return "".join(entries)
