"""Seeded, simulated skies."""

from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.csv

from sunhouse.udfs import Floats, Times
from sunhouse.udfs.sun import cos_zenith, solar_ephemeris


def hours_of(first_year: int, n_years: int) -> Times:
    """The start of each hour."""
    first, last = (np.datetime64(str(first_year + n), "h") for n in (0, n_years))
    return np.arange(first, last).astype("datetime64[s]")


def months_of(times: Times) -> Floats:
    return times.astype("datetime64[M]").astype(float) % 12 + 1


def clear_sky(starts_utc: Times, latitude: float, longitude: float) -> Floats:
    """Hourly means under a cloudless sky, a little dimmer towards the horizon."""
    instants = starts_utc + np.arange(5, 60, 10)[:, None].astype("timedelta64[m]")
    mu = np.maximum(cos_zenith(instants, np.array(latitude), np.array(longitude)), 0).mean(axis=0)
    return np.asarray(0.78 * solar_ephemeris(starts_utc)["normal_w_m2"] * mu**1.08)


def persistent(random: np.random.Generator, n: int, steps: float) -> Floats:
    """Standard normal noise that remembers about this many steps."""
    from scipy.signal import lfilter

    keep = np.exp(-1 / steps)
    return np.asarray(lfilter([np.sqrt(1 - keep**2)], [1, -keep], random.normal(size=n)))


def clear_sky_index(cloudiness: Floats) -> Floats:
    """1 where `cloudiness` is negative, falling to 0.2 as it grows."""
    return 0.2 + 0.8 * np.exp(-np.maximum(cloudiness, 0) * 1.1)


def at_a_point(k: Floats, random: np.random.Generator) -> Floats:
    """What a sensor sees of its pixel's clear-sky index: the same if clear, but not under cloud."""
    spread = 0.008 + 0.3 * np.sqrt(np.maximum(1 - k, 0))
    return np.asarray(k * (1 + spread * random.uniform(-1.7, 1.7, len(k))))


def write_table(path: Path, columns: dict[str, object], preamble: str = "") -> None:
    with path.open("wb") as stream:
        stream.write(f"{preamble}{','.join(columns)}\n".encode())
        options = pyarrow.csv.WriteOptions(include_header=False, quoting_style="none")
        pyarrow.csv.write_csv(pa.table(columns), stream, options)


def site_settings(site_id: str, name: str, **facts: float | str) -> str:
    lines = [f"{key} = {value!r}" for key, value in facts.items()]
    return "\n".join([f"[sites.{site_id}]", f'name = "{name} (simulated)"', *lines, ""])


def source_settings(files: str, site_id: str, more: str = "") -> str:
    return f'[[sources]]\nfiles = "simulated/{files}"\nsite = "{site_id}"\n{more}\n'
