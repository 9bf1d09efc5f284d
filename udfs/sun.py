"""Where the sun is: NREL's Solar Position Algorithm (Reda and Andreas 2004), without refraction."""

from functools import cache

import numpy as np

from sunhouse.udfs import Floats, Times, sql_function

SOLAR_CONSTANT_W_M2 = 1366.1

_DAY_S = 86400
# SPA is slow, and all that it gives changes slowly: between nodes half a day apart, a straight
# line is within 0.0003 degrees.
_NODE_S = _DAY_S // 2
_NODES_IN_BLOCK = 2048
_DELTA_T_S = 67.0
_SUBSTEP_S = 120
_MOST_SUBSTEPS = 96


@cache
def _block(number: int) -> Floats:
    """Declination, equation of time (both in degrees) and distance at a block's nodes."""
    from pvlib import spa

    seconds = (number * _NODES_IN_BLOCK + np.arange(_NODES_IN_BLOCK + 1.0)) * _NODE_S
    arguments = (seconds, 0, 0, 0, 0, 0, _DELTA_T_S, 0, 1)
    sidereal, right_ascension, declination = spa.solar_position_numpy(*arguments, sst=True)
    (distance,) = spa.solar_position_numpy(*arguments, esd=True)
    ahead = (sidereal - right_ascension - _mean_hour_angle(seconds) + 180) % 360 - 180
    return np.array([declination, ahead, distance])


def _mean_hour_angle(seconds: Floats) -> Floats:
    return seconds % _DAY_S / _DAY_S * 360 - 180


@sql_function(
    "TIMESTAMP",
    returns="STRUCT(declination_deg DOUBLE, hour_angle_deg DOUBLE, normal_w_m2 DOUBLE)",
)
def solar_ephemeris(ts: Times) -> dict[str, Floats]:
    """Declination, Greenwich hour angle and extraterrestrial normal irradiance at a UTC instant."""
    seconds = ts.astype("datetime64[us]").astype(np.int64) / 1e6
    blocks, within = np.divmod(seconds.ravel() / _NODE_S, _NODES_IN_BLOCK)
    values = np.empty((3, len(blocks)))
    for number in np.unique(blocks):
        rows = blocks == number
        nodes, node = _block(int(number)), within[rows].astype(int)
        values[:, rows] = nodes[:, node] + (within[rows] - node) * np.diff(nodes)[:, node]
    declination, ahead, distance = values.reshape(3, *seconds.shape)
    return {
        "declination_deg": declination,
        "hour_angle_deg": _mean_hour_angle(seconds) + ahead,
        "normal_w_m2": SOLAR_CONSTANT_W_M2 / distance**2,
    }


def _towards_sun(ts: Times, lat: Floats, lon: Floats) -> tuple[Floats, Floats, Floats]:
    """The east, north and up parts of a unit vector; NaN where the latitude is impossible."""
    sun = solar_ephemeris(ts)
    declination = np.radians(sun["declination_deg"])
    hour_angle = np.radians(sun["hour_angle_deg"] + lon)
    latitude = np.radians(np.where(np.abs(lat) <= 90, lat, np.nan))
    meridian = np.cos(declination) * np.cos(hour_angle)
    return (
        -np.cos(declination) * np.sin(hour_angle),
        np.cos(latitude) * np.sin(declination) - np.sin(latitude) * meridian,
        np.sin(latitude) * np.sin(declination) + np.cos(latitude) * meridian,
    )


def cos_zenith(ts: Times, lat: Floats, lon: Floats) -> Floats:
    """The cosine of the zenith angle; negative at night. Arguments broadcast."""
    return _towards_sun(ts, lat, lon)[2]


@sql_function("TIMESTAMP", "DOUBLE", "DOUBLE")
def solar_zenith(ts: Times, lat: Floats, lon: Floats) -> Floats:
    """The geometric zenith angle at a UTC instant, in degrees."""
    return np.degrees(np.arccos(np.clip(cos_zenith(ts, lat, lon), -1, 1)))


@sql_function("TIMESTAMP", "DOUBLE", "DOUBLE")
def solar_azimuth(ts: Times, lat: Floats, lon: Floats) -> Floats:
    """The azimuth at a UTC instant, in degrees clockwise from north."""
    east, north, _ = _towards_sun(ts, lat, lon)
    return np.degrees(np.arctan2(east, north)) % 360


def substeps(start: Times, length_s: Floats) -> Times:
    """Instants spread evenly through each interval: one row an instant, one column an interval."""
    n = int(np.clip(np.ceil(np.max(length_s) / _SUBSTEP_S), 1, _MOST_SUBSTEPS))
    shares = (np.arange(n)[:, None] + 0.5) / n
    instants: Times = start + (shares * length_s * 1e6).astype("timedelta64[us]")
    return instants


@sql_function("TIMESTAMP", "DOUBLE", "DOUBLE", "DOUBLE")
def top_of_atmosphere(start: Times, length_s: Floats, lat: Floats, lon: Floats) -> Floats:
    """Mean extraterrestrial horizontal irradiance over an interval of up to a day, in W/m2."""
    instants = substeps(start, length_s)
    mu = np.maximum(cos_zenith(instants, lat, lon), 0)
    mean: Floats = (solar_ephemeris(instants)["normal_w_m2"] * mu).mean(axis=0)
    return mean
