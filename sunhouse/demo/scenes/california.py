"""Stations and satellite cells from the coast inland, with planted truths.

- On summer mornings the satellite misses part of the marine layer, the more so near the sea.
- One station is shaded from the south-east until the sun is high.
- One sensor drifts low through the second year.
"""

from pathlib import Path

import numpy as np

from sunhouse.demo import weather
from sunhouse.demo.scenes import grid
from sunhouse.udfs import Floats, Times
from sunhouse.udfs.sun import solar_azimuth, solar_zenith

COASTAL_BIAS = 0.7
FADES_OVER_KM = 25
STATIONS = {
    "pier": (32.87, -117.24, 1.0),
    "harbour": (33.75, -118.22, 4.0),
    "bluff": (34.47, -119.87, 9.0),
    "foothill": (33.08, -116.98, 30.0),
    "orchard": (33.96, -117.34, 60.0),
    "valley": (36.34, -120.11, 125.0),
    "desert": (33.65, -115.99, 140.0),
    "marina": (33.22, -117.38, 2.0),
}
SHADED, DRIFTING, WITHOUT_STATION, IN_GRID = "orchard", "desert", "marina", "valley"
_OFFSET = np.timedelta64(8, "h")


def _skies(name: str, local: Times, random: np.random.Generator) -> tuple[Floats, Floats]:
    """What the station and the satellite would read."""
    latitude, longitude, coast_km = STATIONS[name]
    clear = weather.clear_sky(local + _OFFSET, latitude, longitude)
    middle = local + _OFFSET + np.timedelta64(30, "m"), np.array(latitude), np.array(longitude)
    azimuth, is_summer = solar_azimuth(*middle), np.isin(weather.months_of(local), (6, 7, 8, 9))
    nearness = np.exp(-coast_km / FADES_OVER_KM)
    dryness = 0.7 + 0.5 * nearness + 2 * is_summer
    k = weather.clear_sky_index(weather.persistent(random, len(local), 14) - dryness)
    if name == IN_GRID:
        k = grid.index_at(local + _OFFSET, latitude, longitude)

    depth, chance = np.repeat(random.uniform(size=(2, len(local) // 24)), 24, axis=1)
    is_foggy = is_summer & (azimuth < 180) & (chance < 0.75 * nearness**0.3)
    k = np.where(is_foggy, 0.2 + 0.35 * depth, k)
    ground = clear * weather.at_a_point(k, random)
    scatter = random.normal(size=len(k)) * (0.02 + 0.16 * (1 - k))
    satellite = clear * k * (1 + COASTAL_BIAS * nearness * is_foggy) * (1 + scatter)
    if name == SHADED:
        ground *= np.where(
            (azimuth > 105) & (azimuth < 150) & (solar_zenith(*middle) > 60), 0.35, 1
        )
    if name == DRIFTING:
        ground *= 1 - 0.3 * np.maximum(np.linspace(-1, 1, len(k)), 0)
    return ground, satellite


def write(inbox: Path) -> str:
    local, settings = weather.hours_of(2007, 2), []
    dates = local.astype("datetime64[D]")
    hours_ending = (local - dates).astype("timedelta64[h]").astype(int) + 1
    for number, (name, (latitude, longitude, coast_km)) in enumerate(STATIONS.items()):
        ground, satellite = _skies(name, local, np.random.default_rng(number))
        site_id = f"simulated_{name}"
        place = {
            "latitude": latitude,
            "longitude": longitude,
            "elevation_m": 20,
            "utc_offset_h": -8,
        }
        settings += [
            weather.site_settings(site_id, name.title(), **place, coast_km=coast_km),
            weather.source_settings(f"{name}_suny.csv", site_id, 'product = "simulated_suny"'),
        ]
        clock = [f"{hour}:00" for hour in hours_ending]
        cell = {"Date": dates, "Time": clock, "Sglo": satellite.round()}
        weather.write_table(inbox / "simulated" / f"{name}_suny.csv", cell)
        if name != WITHOUT_STATION:
            station = {
                "Stn Id": np.full(len(local), 901 + number),
                "Date": dates,
                "Hour (PST)": hours_ending * 100,
                "Sol Rad (W/sq.m)": ground.round(),
                "qc": np.full(len(local), " "),
            }
            weather.write_table(inbox / "simulated" / f"{name}_cimis.csv", station)
            product = 'product = "simulated_cimis"'
            settings.append(weather.source_settings(f"{name}_cimis.csv", site_id, product))
    return "\n".join(settings)
