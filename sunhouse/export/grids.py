"""Each month of a grid as a compressed NetCDF-4 file with CF attributes and unscaled values."""

from calendar import monthrange
from collections.abc import Iterator
from datetime import date, timedelta
from pathlib import Path
from typing import Any

import duckdb
import numpy as np

from sunhouse.files import file_stem, written_whole

_FLUX = "surface_downwelling_shortwave_flux_in_air"
_STANDARD_NAMES = {
    "ghi_w_m2": _FLUX,
    "dhi_w_m2": "surface_diffuse_downwelling_shortwave_flux_in_air",
    "clear_sky_w_m2": f"{_FLUX}_assuming_clear_sky",
    "toa_w_m2": "toa_incoming_shortwave_flux",
}
_UNITS = {"_w_m2": "W m-2", "_kwh_m2": "kW h m-2", "_pct": "percent", "_deg": "degree", "_h": "h"}
_IN_MONTH = "product = $product and date between $month and last_day($month)"
_LEVELS = {
    "hourly": (
        ("day", "hour"),
        """
        select day(start_local) - 1 as day, hour(start_local) as hour, latitude, longitude,
            ghi_w_m2, dhi_w_m2, dni_w_m2, clear_sky_w_m2, clearness, is_filled
        from grid_hourly
        where product = $product and start_local::date between $month and last_day($month)
            and start_utc between $month - interval 1 day and $month + interval 33 day
        """,
    ),
    "daily": (
        ("day",),
        (
            "select day(date) - 1 as day, * exclude (product, date, origin) from grid_daily "
            f"where {_IN_MONTH}"
        ),
    ),
    "monthly": ((), f"select * exclude (product, date, month) from grid_monthly where {_IN_MONTH}"),
    "multiyear": (
        (),
        (
            "select * exclude (product, month) from grid_multiyear where product = $product "
            "and month = month($month)"
        ),
    ),
}
_TIMES = {"hourly": "hourly_time", "daily": "daily_time", "monthly": "time"}
"""The coordinate that dates each level. A mean over many years has none."""
_EPOCH = date(1970, 1, 1)
_NEVER_MISSING = {"_FillValue": None}
_MONTHS = """
select product, date_trunc('month', date)::date from grid_daily
union select product, date from grid_monthly order by all
"""


def _variables(warehouse: duckdb.DuckDBPyConnection, product: str, month: date) -> dict[str, Any]:
    given = {"product": product, "month": month}
    levels = {name: warehouse.execute(query, given).df() for name, (_, query) in _LEVELS.items()}
    axes = {
        "day": np.arange(monthrange(month.year, month.month)[1]),
        "hour": np.arange(24),
        **{
            axis: np.unique(np.concatenate([rows[axis] for rows in levels.values()]))
            for axis in ("latitude", "longitude")
        },
    }
    listing = (
        "select table_name, column_name, comment from duckdb_columns() where schema_name = 'main'"
    )
    comments = {
        (table, column): text for table, column, text in warehouse.execute(listing).fetchall()
    }
    variables: dict[str, Any] = {}
    for level, rows in levels.items():
        dimensions = (*_LEVELS[level][0], "latitude", "longitude")
        places = tuple(np.searchsorted(axes[axis], rows[axis]) for axis in dimensions)
        encoding = {"zlib": True, "complevel": 2, "coordinates": _TIMES.get(level)}
        for column in rows.columns.difference(dimensions) if len(rows) else ():
            values = np.full([len(axes[axis]) for axis in dimensions], np.nan, np.float32)
            values[places] = rows[column].astype(float)
            about = {
                "long_name": comments.get((f"grid_{level}", column)) or column,
                "units": next((u for end, u in _UNITS.items() if column.endswith(end)), "1"),
            }
            if column in _STANDARD_NAMES:
                about["standard_name"] = _STANDARD_NAMES[column]
            if column in _STANDARD_NAMES and level in _TIMES:
                about["cell_methods"] = "time: mean"
            if not np.isnan(values).all():
                variables[f"{level}_{column}"] = (dimensions, values, about, encoding)
    days = (month - _EPOCH).days + axes["day"].astype(float)
    variables |= _time("time", (), days[0] * 24, len(days) * 24, "start of the month, local time")
    if len(levels["daily"]):
        variables |= _time("daily_time", ("day",), days * 24, 24, "start of the day, local time")
    if "hourly_ghi_w_m2" in variables:
        local_h = (days[:, None] * 24 + axes["hour"])[..., None]
        starts_h = local_h - _offsets_h(warehouse, product, month, axes["longitude"])
        dimensions = ("day", "hour", "longitude")
        variables |= _time("hourly_time", dimensions, starts_h, 1, "start of the hour, UTC")
        for name, (_, values, *_) in variables.items():
            if name.startswith("hourly_") and name.endswith("_w_m2"):
                _add_nights(values, starts_h, axes)
    day = {"long_name": "day of the month, local standard time", "units": "1"}
    return variables | {
        "day": ("day", axes["day"].astype(np.int32) + 1, day),
        "hour": (
            "hour",
            axes["hour"].astype(np.int32),
            {"long_name": "start of the hour, local standard time", "units": "h"},
        ),
        "latitude": (
            "latitude",
            axes["latitude"],
            {"standard_name": "latitude", "units": "degrees_north", "axis": "Y"},
            _NEVER_MISSING,
        ),
        "longitude": (
            "longitude",
            axes["longitude"],
            {"standard_name": "longitude", "units": "degrees_east", "axis": "X"},
            _NEVER_MISSING,
        ),
    }


def _time(
    name: str, dimensions: tuple[str, ...], starts_h: Any, length_h: int, meaning: str
) -> dict[str, Any]:
    """A coordinate of intervals, and their bounds."""
    about = {
        "standard_name": "time",
        "long_name": meaning,
        "units": f"hours since {_EPOCH} 00:00:00",
        "calendar": "standard",
        "bounds": f"{name}_bounds",
    }
    edges = np.stack([starts_h, starts_h + length_h], axis=-1)
    return {
        name: (dimensions, starts_h, about, _NEVER_MISSING),
        f"{name}_bounds": (
            (*dimensions, "edge"),
            edges,
            {},
            _NEVER_MISSING | {"coordinates": None},
        ),
    }


def _offsets_h(
    warehouse: duckdb.DuckDBPyConnection, product: str, month: date, longitudes: Any
) -> Any:
    query = """
        select longitude, any_value(epoch(start_local) - epoch(start_utc)) / 3600 from grid_hourly
        where product = ? and start_utc between ? and ? group by all"""
    offsets = dict(
        warehouse.execute(query, [product, month - timedelta(1), month + timedelta(33)]).fetchall()
    )
    return np.array([offsets.get(east, np.floor(east / 15 + 0.5)) for east in longitudes])


def _add_nights(flux: Any, starts_h: Any, axes: dict[str, Any]) -> None:
    """The warehouse stores no night. Here it is zero, and only a sunlit gap is missing."""
    from sunhouse.udfs.sun import cos_zenith

    has_day = ~np.isnan(flux).all(axis=1)
    for column, east in enumerate(axes["longitude"]):
        starts = np.round(starts_h[..., column].ravel() * 3600).astype("datetime64[s]")
        ends = (
            cos_zenith(starts[:, None] + np.timedelta64(m, "m"), axes["latitude"], east)
            for m in (0, 30, 60)
        )
        is_night = (np.maximum.reduce(list(ends)) <= 0).reshape(flux.shape[:3])
        own = flux[..., column]
        own[is_night & np.isnan(own) & has_day[:, None, :, column]] = 0


def export_grids(
    warehouse: duckdb.DuckDBPyConnection, only: str | None, folder: Path
) -> Iterator[Path]:
    import xarray as xr

    query = "select product, min(kind) from raw.grid_segments group by product"
    kinds = dict(warehouse.execute(query).fetchall())
    for product, month in warehouse.execute(_MONTHS).fetchall():
        if only in (None, product):
            about = {
                "Conventions": "CF-1.10",
                "title": f"{product}, {month:%Y-%m}",
                "source": "Sunhouse",
                "history": "Written by sunhouse export grids.",
                "kind": kinds.get(product, "corrected"),
            }
            dataset = xr.Dataset(_variables(warehouse, product, month), attrs=about)
            dataset = dataset.set_coords([name for name in _TIMES.values() if name in dataset])
            path = folder / f"{file_stem(product)}_{month:%Y-%m}.nc"
            with written_whole(path) as part:
                dataset.to_netcdf(part, format="NETCDF4", engine="netcdf4")
            yield path
