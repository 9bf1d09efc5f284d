"""A small hourly grid in the shape of GSIP, with missing images, holes and spikes."""

from pathlib import Path

import numpy as np

from sunhouse.demo import weather
from sunhouse.udfs import Floats, Times
from sunhouse.udfs.sun import cos_zenith

LATITUDES, LONGITUDES = np.arange(35.5, 37.5, 0.5), np.arange(-121, -118.5, 0.5)
_HOURS, _SEED = weather.hours_of(2006, 3), 30
SERIES = """series = [
  { column = "total", product = "simulated_gsip", kind = "satellite" },
  { column = "clear_pixels", variable = "clear_pixels" },
  { column = "cloudy_pixels", variable = "cloudy_pixels" },
]"""


def snapshots(times: Times, lats: Floats, lons: Floats, seed: int) -> tuple[Floats, Floats]:
    """Flux and clear-sky index, as (time, latitude, longitude), under drifting bands of cloud."""
    random = np.random.default_rng(seed)
    north, east = lats[:, None], lons[None, :]
    cloudiness = np.zeros((len(times), len(lats), len(lons)), np.float32) + 0.2 * np.sin(
        north + east
    )
    for pattern in (1, np.sin(north), np.cos(east), np.sin(north * 1.7 - east * 1.3)):
        cloudiness += 0.6 * weather.persistent(random, len(times), 8)[:, None, None] * pattern
    k = weather.clear_sky_index(cloudiness - 0.4)
    mu = np.maximum(cos_zenith(times[:, None, None], north, east), 0)
    return 1065 * mu**1.08 * k, k


def spoil(flux: Floats, seed: int, holes: float = 0.04, images: float = 0.03) -> Floats:
    random = np.random.default_rng(seed)
    luck = random.uniform(size=flux.shape)
    spoiled = np.where(luck < holes, np.nan, np.where(luck > 0.999, 3000, flux))
    spoiled[random.uniform(size=len(flux)) < images] = np.nan
    return spoiled


def write_grid(path: Path, times: Times, lats: Floats, lons: Floats, **fields: Floats) -> None:
    import xarray as xr

    about = {"units": "W m-2", "cell_methods": "time: point"}
    variables = {
        name: (("time", "lat", "lon"), values.astype(np.float32), {} if "pixels" in name else about)
        for name, values in fields.items()
    }
    coordinates = {"time": times, "lat": lats, "lon": lons}
    xr.Dataset(variables, coordinates, {"title": "SIMULATED"}).to_netcdf(path)


def index_at(starts_utc: Times, latitude: float, longitude: float) -> Floats:
    """The clear-sky index that the demo's grid shows over a place."""
    k = snapshots(_HOURS, np.array([latitude]), np.array([longitude]), _SEED)[1].ravel()
    return np.asarray(np.interp(starts_utc.astype(float), _HOURS.astype(float), k))


def write(inbox: Path) -> str:
    times = _HOURS + np.timedelta64(15, "m")
    flux, k = snapshots(times, LATITUDES, LONGITUDES, _SEED)
    cloudy = np.round(np.clip((1 - k) * 1.8, 0, 1) * 100)
    fields = {"total": spoil(flux, seed=31), "clear_pixels": 100 - cloudy, "cloudy_pixels": cloudy}
    write_grid(inbox / "simulated" / "gsip.nc", times, LATITUDES, LONGITUDES, **fields)
    return f'[[sources]]\nfiles = "simulated/gsip.nc"\n{SERIES}\n'
