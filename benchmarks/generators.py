"""Seeded, simulated workspaces."""

from pathlib import Path

import numpy as np

from sunhouse.demo import weather
from sunhouse.demo.scenes import grid, midwest

_STATION_SOURCE = """time = "time"
time_zone = "UTC"
stamp = "start"
series = [
  { column = "ground", product = "station", kind = "ground" },
  { column = "satellite", product = "satellite", kind = "satellite" },
]"""


def _write_settings(folder: Path, entries: list[str], memory_limit: str) -> None:
    engine = f'[engine]\nmemory_limit = "{memory_limit}"\n'
    (folder / "sunhouse.toml").write_text("\n".join([engine, *entries]))


def _place(number: int, south: float, west: float, span: float) -> dict[str, float]:
    north, east = np.random.default_rng(number).uniform(0, span, 2).round(3).tolist()
    offset_h = round((west + east) / 15)
    return {
        "latitude": south + north,
        "longitude": west + east,
        "elevation_m": 100,
        "utc_offset_h": offset_h,
    }


def station_file(folder: Path, number: int, first_year: int, n_years: int) -> None:
    place, random = _place(number, 32, -122, 8), np.random.default_rng([number, first_year])
    times = weather.hours_of(first_year, n_years)
    clear = weather.clear_sky(times, place["latitude"], place["longitude"])
    k = weather.clear_sky_index(weather.persistent(random, len(times), 10) - 0.6)
    noise = random.normal(size=(2, len(times)))
    columns: dict[str, object] = {
        "time": times,
        "ground": (clear * k * (1 + 0.01 * noise[0])).round(1),
        "satellite": np.maximum(
            clear * (0.1 + 0.9 * k + noise[1] * (0.03 + 0.12 * (1 - k))), 0
        ).round(),
    }
    weather.write_table(folder / "inbox" / "simulated" / f"{number}_{first_year}.csv", columns)


def stations(folder: Path, n_stations: int, n_years: int = 8) -> None:
    """Hourly pairs at each."""
    (folder / "inbox" / "simulated").mkdir(parents=True)
    entries = []
    for number in range(n_stations):
        station_file(folder, number, 2002, n_years)
        entries += [
            weather.site_settings(
                f"simulated_{number}", str(number), **_place(number, 32, -122, 8)
            ),
            weather.source_settings(f"{number}_*.csv", f"simulated_{number}", _STATION_SOURCE),
        ]
    _write_settings(folder, entries, "4GB")


def airports(folder: Path, n_airports: int) -> None:
    """Forty years of hourly reports at each."""
    (folder / "inbox" / "simulated").mkdir(parents=True)
    local, entries = weather.hours_of(1951, 40), []
    for number in range(n_airports):
        random = np.random.default_rng(number)
        reports = midwest.reports(
            local, weather.persistent(random, len(local), 10), random, np.ones(len(local))
        )
        midwest.write_reports(folder / "inbox" / "simulated" / f"{number}.csv", reports)
        entries += [
            weather.site_settings(f"simulated_{number}", str(number), **_place(number, 37, -95, 9)),
            weather.source_settings(f"{number}.csv", f"simulated_{number}"),
        ]
    _write_settings(folder, entries, "4GB")


def grid_month(folder: Path, month: np.datetime64) -> None:
    """GSIP's 121 x 61 cells, hourly, with 4% of values and 3% of images missing."""
    times = np.arange(month, month + 1, dtype="datetime64[h]") + np.timedelta64(15, "m")
    lats, lons, seed = np.arange(24, 54.1, 0.5), np.arange(-126, -65.9, 0.5), int(month.astype(int))
    flux = grid.spoil(grid.snapshots(times, lats, lons, seed)[0], seed)
    grid.write_grid(
        folder / "inbox" / f"{month}.nc", times.astype("datetime64[s]"), lats, lons, total=flux
    )


def gsip(folder: Path, n_months: int) -> None:
    (folder / "inbox").mkdir(parents=True)
    for n in range(n_months):
        grid_month(folder, np.datetime64("2005-01") + n)
    series = '{ column = "total", product = "simulated_gsip", kind = "satellite" }'
    _write_settings(folder, [f'[[sources]]\nfiles = "*.nc"\nseries = [{series}]\n'], "2GB")
