"""Two overlapping daily records of a place that is brightening. The older one reads high."""

from pathlib import Path

import numpy as np

from sunhouse.demo import weather
from sunhouse.udfs.sun import top_of_atmosphere

TREND_PER_YEAR = 0.005
_SITE_ID, _LATITUDE, _LONGITUDE = "simulated_plateau", 35.5, -106.0
_HEADER = f"""-BEGIN HEADER-
NASA/POWER layout, SIMULATED Daily Data
Location: Latitude {_LATITUDE} Longitude {_LONGITUDE}
ALLSKY_SFC_SW_DWN All Sky Surface Shortwave Downward Irradiance (MJ/m^2/day)
-END HEADER-
"""


def write(inbox: Path) -> str:
    days, random = weather.hours_of(1988, 24)[::24], np.random.default_rng(40)
    years = days.astype("datetime64[Y]")
    place = np.array(_LATITUDE), np.array(_LONGITUDE)
    toa = top_of_atmosphere(days + np.timedelta64(7, "h"), np.full(len(days), 86400.0), *place)
    year = years.astype(int) + 1970
    k = weather.clear_sky_index(0.6 * weather.persistent(random, len(days), 1))
    k *= 1 + TREND_PER_YEAR * (year - 2000)
    records = {"older": (1.06 * k**0.9, year <= 2006), "newer": (k, year >= 2001)}
    facts = {
        "latitude": _LATITUDE,
        "longitude": _LONGITUDE,
        "elevation_m": 2000,
        "utc_offset_h": -7,
    }
    settings = [weather.site_settings(_SITE_ID, "Plateau", **facts)]
    for product, (index, kept) in records.items():
        energy = 0.72 * toa * index * (1 + 0.02 * random.normal(size=len(k))) * 0.0864
        day_of_year = (days - years).astype("timedelta64[D]").astype(int) + 1
        columns = {"YEAR": year, "DOY": day_of_year, "ALLSKY_SFC_SW_DWN": energy.round(2)}
        path = inbox / "simulated" / f"plateau_{product}.csv"
        weather.write_table(path, {name: values[kept] for name, values in columns.items()}, _HEADER)
        settings.append(weather.source_settings(path.name, _SITE_ID, f'product = "{product}"'))
    return "\n".join(
        [*settings, '[[splices]]\nname = "merged"\nsource = "older"\nreference = "newer"\n']
    )
