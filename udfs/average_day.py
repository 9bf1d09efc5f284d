"""A month's average day: its geometry, and insolation on surfaces that face the equator.

Daily totals are spread over the day as Collares-Pereira and Rabl (1979) and Liu and Jordan (1960)
found them to be, and turned onto each surface under an isotropic sky.
"""

import numpy as np

from sunhouse.udfs import Floats, Times, sql_function
from sunhouse.udfs.sun import solar_ephemeris

_TYPICAL_DAYS = np.array([17, 47, 75, 105, 135, 162, 198, 228, 258, 288, 318, 344])
"""The day of the year whose top-of-atmosphere insolation is nearest each month's mean (Klein)."""
_STEPS = (np.arange(48) + 0.5) / 48


def typical_noon(month: Floats) -> Times:
    days = _TYPICAL_DAYS[np.clip(month, 1, 12).astype(int) - 1] - 1
    noons: Times = np.datetime64("2001-01-01T12:00") + days.astype("timedelta64[D]")
    return noons


def _sun(latitude: Floats, month: Floats) -> tuple[Floats, Floats, Floats]:
    """Latitude, declination and sunset hour angle in radians, mirrored into the north."""
    declination = np.radians(solar_ephemeris(typical_noon(month))["declination_deg"])
    north, declination = np.radians(np.abs(latitude)), np.where(latitude < 0, -1, 1) * declination
    return north, declination, np.arccos(np.clip(-np.tan(north) * np.tan(declination), -1, 1))


def _struct(*names: str) -> str:
    return f"STRUCT({', '.join(f'{name} DOUBLE' for name in names)})"


@sql_function(
    "DOUBLE",
    "DOUBLE",
    returns=_struct(
        "declination_deg",
        "sunset_hour_angle_deg",
        "noon_elevation_deg",
        "mean_cos_zenith",
        "noon_utc_h",
    ),
)
def average_day_geometry(latitude: Floats, month: Floats) -> dict[str, Floats]:
    """The sun on a month's typical day. `noon_utc_h` is solar noon at Greenwich."""
    north, declination, sunset = _sun(latitude, month)
    sun = solar_ephemeris(typical_noon(month))
    level, swing = np.sin(north) * np.sin(declination), np.cos(north) * np.cos(declination)
    return {
        "declination_deg": sun["declination_deg"],
        "sunset_hour_angle_deg": np.degrees(sunset),
        "noon_elevation_deg": 90 - np.degrees(np.abs(north - declination)),
        "mean_cos_zenith": level + swing * np.sin(sunset) / sunset,
        "noon_utc_h": 12 - sun["hour_angle_deg"] / 15,
    }


def day_profile(
    latitude: Floats, month: Floats, total: Floats, diffuse: Floats
) -> tuple[Floats, Floats, Floats]:
    """For steps from noon to sunset: hour angle, cos Z, and each step's part of the beam total."""
    north, declination, sunset = (v[:, None] for v in _sun(latitude, month))
    angles = sunset * _STEPS
    cos_z = np.sin(north) * np.sin(declination) + np.cos(north) * np.cos(declination) * np.cos(
        angles
    )
    tilt = np.sin(sunset - np.pi / 3)
    shape = cos_z * (0.409 + 0.5016 * tilt + (0.6609 - 0.4767 * tilt) * np.cos(angles))

    def spread(amount: Floats, weights: Floats) -> Floats:
        parts: Floats = amount[:, None] * weights / weights.sum(axis=1, keepdims=True)
        return np.nan_to_num(parts)

    beam = np.maximum(spread(total, shape) - spread(diffuse, cos_z), 0)
    return angles, cos_z, spread(total - diffuse, beam)


@sql_function(
    *["DOUBLE"] * 5,
    returns=_struct(
        "dni", "flat", "shallow", "latitude", "steep", "vertical", "optimum", "optimum_deg"
    ),
)
def tilted_insolation(
    latitude: Floats, month: Floats, total: Floats, diffuse: Floats, albedo: Floats
) -> dict[str, Floats]:
    """Daily insolation at tilts of 0, latitude - 15, latitude, latitude + 15, 90 and the best
    whole degree, and the direct normal; all in the unit of `total` and `diffuse`."""
    north, declination, sunset = _sun(latitude, month)
    diffuse = np.where(sunset > 0, diffuse, total)
    angles, cos_z, beam = day_profile(latitude, month, total, diffuse)
    normal = np.where(beam > 0, beam / cos_z, 0)
    towards_pole = normal * np.sin(declination)[:, None]
    towards_noon = normal * np.cos(declination)[:, None] * np.cos(angles)

    def on(tilt_deg: Floats) -> Floats:
        tilt = np.radians(np.clip(tilt_deg, 0, 90))
        facing = (north - tilt)[:, None]
        direct = np.maximum(np.sin(facing) * towards_pole + np.cos(facing) * towards_noon, 0)
        sky = (1 + np.cos(tilt)) / 2
        return np.asarray(direct.sum(axis=1) + diffuse * sky + albedo * total * (1 - sky))

    by_degree = np.array([on(np.full(len(total), float(tilt))) for tilt in range(91)])
    own = np.abs(latitude)
    return {
        "dni": normal.sum(axis=1),
        "flat": by_degree[0],
        "shallow": on(own - 15),
        "latitude": on(own),
        "steep": on(own + 15),
        "vertical": by_degree[90],
        "optimum": by_degree.max(axis=0),
        "optimum_deg": by_degree.argmax(axis=0).astype(float),
    }
