"""Tells stations from grids, and finds where each station is."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from sunhouse.errors import Refusal
from sunhouse.flows.readers.cf.axes import coordinates, time_axis
from sunhouse.flows.readers.cf.catalogue import is_arm
from sunhouse.flows.readers.text import Floats
from sunhouse.flows.shapes.stations import Station, station_at
from sunhouse.settings.sources import Source

_AXES = ("latitude", "longitude")
_HEIGHTS = ("alt", "altitude", "elevation", "surface_altitude", "height_above_mean_sea_level")
_ATTRIBUTES = {
    "latitude": ("latitude", "geospatial_lat_min"),
    "longitude": ("longitude", "geospatial_lon_min"),
}
_MOST_WANDER_DEG = 0.01


def _along(dataset: Any) -> list[dict[str, int] | None]:
    """The sizes of the latitude's dimensions and of the longitude's; None for one that it lacks."""
    found = (next(coordinates(dataset, axis), None) for axis in _AXES)
    return [None if variable is None else dict(variable.sizes) for variable in found]


def holds_stations(dataset: Any, source: Source) -> bool:
    """A grid of one cell stays a grid, unless the file or the source says otherwise."""
    rows, columns = _along(dataset)
    is_series = str(dataset.attrs.get("featureType")).lower() == "timeseries"
    if rows is None or columns is None:
        is_placed = None not in (_attribute(dataset, axis) for axis in _AXES)
        is_flat = all(len(v.dims) < 3 for v in dataset.data_vars.values())
        return is_flat and (is_placed or is_series or bool(source.site))
    sizes = rows | columns
    if rows == columns and len(sizes) < 2:
        return is_series or all(n == 1 or d == time_axis(dataset)[0] for d, n in sizes.items())
    return set(sizes.values()) == {1} and (is_series or bool(source.site))


def each_station(dataset: Any) -> Iterator[tuple[Any, Station | None]]:
    """Each station's share of the file, and its place if the file gives one."""
    time = time_axis(dataset)[0]
    across = {d: n for sizes in _along(dataset) for d, n in (sizes or {}).items() if d != time}
    is_ragged = any(
        {"sample_dimension", "instance_dimension"} & set(variable.attrs)
        for variable in dataset.variables.values()
    )
    if is_ragged and max(across.values(), default=1) > 1:
        raise Refusal("it holds several stations as a ragged array. Give each station a file.")
    for position in np.ndindex(*across.values()):
        own = dataset.isel(dict(zip(across, position, strict=True)))
        yield own, _station(own)


def _station(dataset: Any) -> Station | None:
    latitude, longitude = (_degrees(dataset, axis) for axis in _AXES)
    if latitude is None or longitude is None:
        return None
    if abs(latitude) > 90 or abs(longitude) > 360:
        raise Refusal(f"its place, {latitude:g} N {longitude:g} E, is not in degrees. Correct it.")
    longitude = round(longitude - 360 * (longitude > 180), 5)
    station_id, name = station_at(latitude, longitude), _name(dataset)
    if is_arm(dataset):
        facility, _, name = str(dataset.attrs["facility_id"]).partition(":")
        station_id = f"arm_{dataset.attrs['site_id']}_{facility.strip()}".lower()
    return Station(station_id, name.strip() or None, latitude, longitude, _elevation_m(dataset))


def _finite(variable: Any) -> Floats:
    values = np.asarray(variable.values, float).ravel()
    finite: Floats = values[np.abs(values) < 9000]
    return finite


def _degrees(dataset: Any, axis: str) -> float | None:
    variable = next(coordinates(dataset, axis), None)
    if variable is None or not len(values := _finite(variable)):
        return _attribute(dataset, axis)
    if np.ptp(values) > _MOST_WANDER_DEG:
        raise Refusal(
            f"its {axis} runs from {values.min():g} to {values.max():g}, but a site stands still. "
            "Give each place a file."
        )
    return float(str(np.float32(np.median(values))))  # As written, without the noise of storage.


def _attribute(dataset: Any, axis: str) -> float | None:
    texts = (str(dataset.attrs.get(name)).strip() for name in _ATTRIBUTES[axis])
    return next((float(text) for text in texts if re.fullmatch(r"[+-]?\d+(\.\d*)?", text)), None)


def _elevation_m(dataset: Any) -> float | None:
    for name, variable in dataset.variables.items():
        standard = variable.attrs.get("standard_name")
        # CF's `height` is that of a sensor above the ground.
        is_height = standard in _HEIGHTS or (standard is None and name.lower() in _HEIGHTS)
        in_metres = re.fullmatch(r"m|met(er|re)s?", str(variable.attrs.get("units", "m")))
        if is_height and in_metres and len(values := _finite(variable)) and values.min() > -500:
            return round(float(np.median(values)), 1)
    return None


def _name(dataset: Any) -> str:
    for name, variable in dataset.variables.items():
        is_name = name == "station_name" or variable.attrs.get("cf_role") == "timeseries_id"
        if is_name and variable.size == 1:
            text = variable.values.item()
            return text.decode(errors="replace") if isinstance(text, bytes) else str(text)
    return str(dataset.attrs.get("station_name", ""))
