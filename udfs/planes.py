"""Irradiance in a fixed or tracking plane, by pvlib's Perez model and tracker geometry."""

import numpy as np

from sunhouse.udfs import Floats, Times, sql_function
from sunhouse.udfs.sun import solar_ephemeris

_STEPS = (np.arange(48) + 0.5) / 24 - 1
"""From sunrise to sunset."""


def _on_plane(light: Floats, sun: Floats, albedo: Floats, planes: Floats) -> Floats:
    from pvlib import irradiance, tracking

    (ghi, dni, dhi), (zenith, azimuth, normal) = light, sun
    tilts, facings = planes[:2].copy()
    kinds, of_row = np.unique(planes, axis=1, return_inverse=True)
    for number, (tilt, facing, max_angle, cover) in enumerate(kinds.T):
        if max_angle:
            rows = of_row == number
            turned = tracking.singleaxis(
                zenith[rows], azimuth[rows], tilt, facing, max_angle, cover > 0, cover or 1
            )
            tilts[rows], facings[rows] = turned["surface_tilt"], turned["surface_azimuth"]
    parts = irradiance.get_total_irradiance(
        tilts, facings, zenith, azimuth, dni, ghi, dhi, normal, albedo=albedo, model="perez"
    )
    # Perez's model has no value for a sky with no diffuse light.
    sky = np.where(dhi > 0, parts["poa_sky_diffuse"], 0)
    return np.where(zenith < 90, parts["poa_direct"] + sky + parts["poa_ground_diffuse"], 0)


@sql_function(*["DOUBLE"] * 11)
def plane_irradiance(
    ghi: Floats,
    dni: Floats,
    dhi: Floats,
    zenith_deg: Floats,
    azimuth_deg: Floats,
    normal_w_m2: Floats,
    albedo: Floats,
    tilt_deg: Floats,
    facing_deg: Floats,
    max_angle_deg: Floats,
    ground_cover_ratio: Floats,
) -> Floats:
    """Global irradiance in a plane. With a `max_angle_deg` over 0 it is a tracker, whose axis has
    that tilt and direction; with a `ground_cover_ratio` over 0, it backtracks."""
    return _on_plane(
        np.array([ghi, dni, dhi]),
        np.array([zenith_deg, azimuth_deg, normal_w_m2]),
        albedo,
        np.array([tilt_deg, facing_deg, max_angle_deg, ground_cover_ratio]),
    )


@sql_function("TIMESTAMP", *["DOUBLE"] * 8)
def plane_daily_mean(
    noon_utc: Times,
    latitude: Floats,
    ghi: Floats,
    dhi: Floats,
    albedo: Floats,
    tilt_deg: Floats,
    facing_deg: Floats,
    max_angle_deg: Floats,
    ground_cover_ratio: Floats,
) -> Floats:
    """A plane's mean irradiance from a day's mean GHI and DHI, which are spread over the day as
    Collares-Pereira and Rabl (1979) and Liu and Jordan (1960) found them to be."""
    ephemeris = solar_ephemeris(noon_utc)
    north, declination = np.radians([latitude, ephemeris["declination_deg"]])[..., None]
    sunset = np.arccos(np.clip(-np.tan(north) * np.tan(declination), -1, 1))
    angles, share = sunset * _STEPS, sunset / np.pi
    level, swing = np.sin(north) * np.sin(declination), np.cos(north) * np.cos(declination)
    mu = np.clip(level + swing * np.cos(angles), 1e-6, 1)
    season = np.sin(sunset - np.pi / 3)
    shape = mu * np.maximum(
        0.409 + 0.5016 * season + (0.6609 - 0.4767 * season) * np.cos(angles), 0
    )
    total, diffuse = (
        mean[:, None] * weights / (share * weights.mean(axis=1, keepdims=True))
        for mean, weights in ((ghi, shape), (dhi, mu))
    )
    normal = ephemeris["normal_w_m2"][:, None]
    beam = np.clip((total - diffuse) / mu, 0, normal)
    west = np.cos(declination) * np.sin(angles)
    south = np.sin(north) * np.cos(declination) * np.cos(angles) - np.cos(north) * np.sin(
        declination
    )
    sun = np.degrees(np.arccos(mu)), 180 + np.degrees(np.arctan2(west, south)), normal + 0 * mu
    planes = np.array([tilt_deg, facing_deg, max_angle_deg, ground_cover_ratio])
    values = _on_plane(
        np.reshape([total, beam, total - beam * mu], (3, -1)),
        np.reshape(sun, (3, -1)),
        albedo.repeat(len(_STEPS)),
        planes.repeat(len(_STEPS), axis=1),
    )
    return np.where(sunset[:, 0] > 0, (share * values.reshape(mu.shape)).mean(axis=1), ghi)
