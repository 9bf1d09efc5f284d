"""Cloudless global horizontal irradiance, as a mean over an interval."""

from functools import cache

import numpy as np

from sunhouse.settings.quality import ClearSky
from sunhouse.udfs import Floats, Times, sql_function
from sunhouse.udfs.sun import solar_ephemeris, solar_zenith, substeps, top_of_atmosphere

_INTERVAL_AT_PLACE = ("TIMESTAMP", "DOUBLE", "DOUBLE", "DOUBLE", "DOUBLE")


@sql_function(*_INTERVAL_AT_PLACE)
def clear_sky_ghi(
    start: Times, length_s: Floats, lat: Floats, lon: Floats, elevation_m: Floats
) -> Floats:
    """The default clear sky (ASCE-EWRI 2005) over an interval of up to a day, in W/m2."""
    default = ClearSky()
    transmittance = default.asce_transmittance + default.asce_gain_per_m * elevation_m
    return transmittance * top_of_atmosphere(start, length_s, lat, lon)


@cache
def _linke_by_day(lat: float, lon: float) -> Floats:
    """The Linke turbidity climatology that pvlib ships, for each day of a leap year."""
    import pandas as pd
    from pvlib.clearsky import lookup_linke_turbidity

    if not abs(lat) <= 90:
        return np.full(366, np.nan)
    days = pd.date_range("2000-01-01", "2000-12-31")
    return np.asarray(lookup_linke_turbidity(days, lat, (lon + 180) % 360 - 180))


@sql_function(*_INTERVAL_AT_PLACE)
def ineichen_ghi(
    start: Times, length_s: Floats, lat: Floats, lon: Floats, elevation_m: Floats
) -> Floats:
    """Ineichen and Perez's (2002) clear sky with the Linke climatology, in W/m2."""
    from pvlib import atmosphere, clearsky

    day = (start.astype("datetime64[D]") - start.astype("datetime64[Y]")).astype(int)
    places, place = np.unique(lat + 1j * lon, return_inverse=True)
    linke = np.array([_linke_by_day(p.real, p.imag) for p in places])[place, day]
    instants = substeps(start, length_s)
    zenith = np.minimum(solar_zenith(instants, lat, lon), 90)
    air_mass = atmosphere.get_absolute_airmass(
        atmosphere.get_relative_airmass(zenith), atmosphere.alt2pres(elevation_m)
    )
    normal = solar_ephemeris(instants)["normal_w_m2"]
    ghi = clearsky.ineichen(zenith, air_mass, linke, elevation_m, normal)["ghi"]
    mean: Floats = np.where(zenith == 90, 0, ghi).mean(axis=0)
    return mean
