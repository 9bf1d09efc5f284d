"""A solar project: ten years from a satellite that reads high, and a mast whose sensor fails."""

from pathlib import Path

import numpy as np

from sunhouse.demo import weather
from sunhouse.udfs import Floats, Times
from sunhouse.udfs.sun import cos_zenith

SITE_ID, LATITUDE, LONGITUDE = "simulated_mesa", 32.3, -107.8
CAMPAIGN = np.datetime64("2022-07-01"), np.datetime64("2024-01-01")
FAULT_FROM, FAULT = np.datetime64("2023-08-10"), -0.09
_OFFSET = np.timedelta64(7, "h")
_LOGGER = """"TOA5","SIMULATED","CR1000","1","","","0","Hourly"
"TIMESTAMP","GHI_Avg"
"TS","W/m^2"
"","Avg"
"""
_SATELLITE = """time = "time"
time_zone = "site"
stamp = "start"
series = [
  { column = "ghi", product = "simulated_satellite", kind = "satellite" },
  { column = "dni", product = "simulated_satellite", kind = "satellite", variable = "dni" },
  { column = "air", product = "simulated_satellite", variable = "temperature", unit = "C" },
  { column = "dew", product = "simulated_satellite", variable = "dew_point", unit = "C" },
  { column = "wind", product = "simulated_satellite", variable = "wind_speed", unit = "m/s" },
]"""


def skies() -> tuple[Times, Floats, Floats]:
    """Local hours, with the true GHI and the satellite's."""
    local, random = weather.hours_of(2014, 10), np.random.default_rng(50)
    clear = weather.clear_sky(local + _OFFSET, LATITUDE, LONGITUDE)
    seasons = 0.3 * weather.persistent(random, len(local), 3000)
    k = weather.clear_sky_index(weather.persistent(random, len(local), 12) - 0.5 + seasons)
    return local, clear * weather.at_a_point(k, random), clear * (0.09 + 0.94 * k)


def _write_satellite(path: Path, local: Times, ghi: Floats) -> None:
    from pvlib.irradiance import erbs

    random, middles = np.random.default_rng(51), local + _OFFSET + np.timedelta64(30, "m")
    zenith = np.degrees(np.arccos(cos_zenith(middles, np.array(LATITUDE), np.array(LONGITUDE))))
    days = (local - local.astype("datetime64[Y]")) / np.timedelta64(1, "D")
    air = 17 - 11 * np.cos(2 * np.pi * (days - 12) / 365) - 7 * np.cos(2 * np.pi * (days - 0.15))
    air += 3 * weather.persistent(random, len(local), 60)
    columns = {
        "time": local,
        "ghi": ghi.round(),
        "dni": erbs(ghi, zenith, days + 1)["dni"].round(),
        "air": air.round(1),
        "dew": (air - 14 + 3 * weather.persistent(random, len(local), 40).clip(-4, 4)).round(1),
        "wind": (3 * np.exp(0.4 * weather.persistent(random, len(local), 8))).round(1),
    }
    weather.write_table(path, columns)


def write(inbox: Path) -> str:
    local, truth, seen = skies()
    _write_satellite(inbox / "simulated" / "mesa_satellite.csv", local, seen)
    kept = (local >= CAMPAIGN[0]) & (local < CAMPAIGN[1])
    ends, read = local + np.timedelta64(1, "h"), truth * (1 + FAULT * (local >= FAULT_FROM))
    rows = (
        f"{str(t).replace('T', ' ')},{v:.1f}\n" for t, v in zip(ends[kept], read[kept], strict=True)
    )
    (inbox / "simulated" / "mesa_mast.dat").write_text(_LOGGER + "".join(rows), newline="\n")
    place = {"latitude": LATITUDE, "longitude": LONGITUDE, "elevation_m": 1300, "utc_offset_h": -7}
    mast = 'time_zone = "site"\nproduct = "simulated_mast"'
    return "\n".join(
        [
            weather.site_settings(SITE_ID, "Mesa", **place),
            weather.source_settings("mesa_satellite.csv", SITE_ID, _SATELLITE),
            weather.source_settings("mesa_mast.dat", SITE_ID, mast),
        ]
    )
