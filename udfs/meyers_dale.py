"""The cloudless part of Meyers and Dale's (1983) model."""

import numpy as np

from sunhouse.udfs import Floats, sql_function


@sql_function("DOUBLE")
def air_mass(cos_zenith: Floats) -> Floats:
    """Optical air mass at 101.3 kPa: 1 overhead, 35 at the horizon (Meyers and Dale 1983)."""
    return 35 / np.sqrt(1224 * cos_zenith**2 + 1)


@sql_function("DOUBLE", "DOUBLE")
def rayleigh_gas_transmittance(air_mass: Floats, pressure_kpa: Floats) -> Floats:
    """What Rayleigh scattering and the permanent gases let through."""
    return 1.021 - 0.084 * np.sqrt(air_mass * (0.00949 * pressure_kpa + 0.051))


@sql_function("DOUBLE", "DOUBLE")
def precipitable_water_cm(dew_point_c: Floats, smith_lambda: Floats) -> Floats:
    """Water vapour in the column, from the surface dew point (Smith 1966)."""
    return np.exp(0.1133 - np.log(smith_lambda + 1) + 0.0393 * (dew_point_c * 1.8 + 32))


@sql_function("DOUBLE", "DOUBLE")
def water_transmittance(air_mass: Floats, water_cm: Floats) -> Floats:
    """What water vapour lets through."""
    return 1 - 0.077 * (water_cm * air_mass) ** 0.3


@sql_function("DOUBLE", "DOUBLE")
def aerosol_transmittance(air_mass: Floats, base: Floats) -> Floats:
    """What aerosols let through; `base` is that at air mass 1."""
    return base**air_mass


@sql_function("DOUBLE", "DOUBLE")
def cloud_transmittance(coverage: Floats, transmittance: Floats) -> Floats:
    """What one layer lets through, before reflection between ground and cloud."""
    return 1 - coverage * (1 - transmittance)


@sql_function("DOUBLE", "DOUBLE")
def reflectance_gain(ground_albedo: Floats, cloud_albedo: Floats) -> Floats:
    """The gain from light that passes back and forth between ground and cloud."""
    return 1 / (1 - ground_albedo * cloud_albedo)


@sql_function(*["DOUBLE"] * 6)
def meyers_dale_clear_sky(
    cos_zenith: Floats,
    day_of_year: Floats,
    pressure_kpa: Floats,
    dew_point_c: Floats,
    smith_lambda: Floats,
    aerosol_base: Floats,
) -> Floats:
    """The model's cloudless GHI in W/m2: its own solar constant times the three transmittances."""
    mass = air_mass(cos_zenith)
    normal = 1353 * (1 + 0.034 * np.cos(2 * np.pi * (day_of_year - 1) / 365))
    return (
        normal
        * np.maximum(cos_zenith, 0)
        * rayleigh_gas_transmittance(mass, pressure_kpa)
        * water_transmittance(mass, precipitable_water_cm(dew_point_c, smith_lambda))
        * aerosol_transmittance(mass, aerosol_base)
    )
