"""Airports whose Octobers grow cloudier. At one, an instrument replaces the observers."""

from pathlib import Path

import numpy as np
import pyarrow as pa

from sunhouse.demo import weather
from sunhouse.udfs import Floats, Times

AIRPORTS = {"north": (42.6, -89.6), "east": (41.2, -87.9), "west": (41.4, -91.2)}
AUTOMATED, AUTOMATED_FROM = "east", np.datetime64("1996-03-01")
FIRST_YEAR, N_YEARS = 1989, 14


def reports(
    local: Times, cloudiness: Floats, random: np.random.Generator, sees_high: Floats
) -> dict[str, object]:
    """Hourly reports as the columns of an Iowa Mesonet file."""
    low = np.digitize(cloudiness, [-0.4, 0.1, 0.6])
    has_high = (weather.persistent(random, len(local), 10) > 0.3) & (low < 3) & (sees_high > 0)
    low_ft = (
        np.round(np.clip(60 - 25 * cloudiness + random.normal(0, 12, len(local)), 4, 110)) * 100
    )
    words = pa.array(["CLR", "SCT", "BKN", "OVC", "M"])
    season = -np.cos(2 * np.pi * (weather.months_of(local) - 1) / 12)
    return {
        "station": pa.repeat("SIM", len(local)),
        "valid": local + np.timedelta64(6, "h"),
        "dwpf": np.round(40 + 23 * season + random.normal(0, 4, len(local))),
        "alti": np.round(30 - 0.1 * cloudiness, 2),
        "skyc1": words.take(np.where((low == 0) & has_high, 2, low)),
        "skyl1": pa.array(np.where(low > 0, low_ft, 25000), mask=(low == 0) & ~has_high),
        "skyc2": words.take(np.where((low > 0) & has_high, 2, 4)),
        "skyl2": pa.array(np.full(len(local), 25000), mask=(low == 0) | ~has_high),
    }


def write_reports(path: Path, columns: dict[str, object]) -> None:
    weather.write_table(path, columns, "#DEBUG: SIMULATED\n#DEBUG: Time Zone -> Etc/UTC\n")


def write(inbox: Path) -> str:
    local, settings = weather.hours_of(FIRST_YEAR, N_YEARS), []
    random = np.random.default_rng(20)
    regional = weather.persistent(random, len(local), 12)
    decline = (weather.months_of(local) == 10) * np.linspace(-0.7, 0.7, len(local))
    for name, (latitude, longitude) in AIRPORTS.items():
        cloudiness = 0.8 * regional + 0.6 * weather.persistent(random, len(local), 6) + decline
        sees_high = np.where((name == AUTOMATED) & (local >= AUTOMATED_FROM), 0.0, 1.0)
        path, site_id = inbox / "simulated" / f"{name}_airport.csv", f"simulated_{name}_airport"
        write_reports(path, reports(local, cloudiness, random, sees_high))
        place = {
            "latitude": latitude,
            "longitude": longitude,
            "elevation_m": 220,
            "utc_offset_h": -6,
        }
        settings += [
            weather.site_settings(site_id, f"{name.title()} airport", **place),
            weather.source_settings(path.name, site_id),
        ]
    # The last airport has had a pyranometer for two years.
    clear = weather.clear_sky(local + np.timedelta64(6, "h"), latitude, longitude)
    days = (clear * weather.clear_sky_index(cloudiness + 0.3)).reshape(-1, 24).mean(axis=1)[-730:]
    measured = {"date": local[::24][-730:].astype("datetime64[D]"), "ghi": days.round(1)}
    weather.write_table(inbox / "simulated" / "pyranometer.csv", measured)
    table = 'time = "date"\nseries = [{ column = "ghi", product = "pyranometer", kind = "ground" }]'
    return "\n".join([*settings, weather.source_settings("pyranometer.csv", site_id, table)])
