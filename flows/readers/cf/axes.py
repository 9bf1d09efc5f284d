"""Finds a grid's latitudes, longitudes and intervals."""

from dataclasses import dataclass
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np

from sunhouse.errors import Refusal
from sunhouse.flows.readers.text import Floats, Integers, commonest
from sunhouse.flows.readers.text.timeline import SHARE_BEFORE, nominal_steps, zone_offsets
from sunhouse.settings.quantities import DAY_S, Step, parse_interval, parse_zone
from sunhouse.settings.sources import Label, Source

_NAMES = {
    "latitude": ("lat", "latitude", "lats", "degrees_north", "degree_north"),
    "longitude": ("lon", "longitude", "lons", "degrees_east", "degree_east"),
}
_SHORTEST_MONTH_S = 28 * DAY_S


@dataclass(frozen=True)
class Intervals:
    dimension: str | None
    starts: Integers
    """Seconds since 1970."""
    step: Step
    is_snapshot: bool
    is_cell_time: bool

    @property
    def lengths_s(self) -> Integers:
        if self.step == "month":
            ends = self.starts.astype("datetime64[s]").astype("datetime64[M]") + 1
            lengths: Integers = ends.astype("datetime64[s]").astype(np.int64) - self.starts
            return lengths
        return np.full(len(self.starts), DAY_S if self.step == "day" else self.step)


def lacking(dataset: Any, what: str) -> Refusal:
    return Refusal(f"{what} Its variables are: {', '.join(map(str, dataset.variables)) or 'none'}.")


def space_axis(dataset: Any, which: str) -> tuple[str, Floats]:
    """The dimension along which the coordinate changes, and its values."""
    for name, variable in dataset.variables.items():
        spellings = (name, variable.attrs.get("standard_name"), variable.attrs.get("units"))
        if "bnds" in name or not any(str(s).lower() in _NAMES[which] for s in spellings):
            continue
        values = np.asarray(variable.values, float)
        if values.ndim == 1:
            return variable.dims[0], values
        for along in range(2 * (values.ndim == 2)):
            line = values.take([0], axis=1 - along)
            if np.allclose(values, line, atol=1e-4):
                return variable.dims[along], line.ravel()
    raise lacking(dataset, f"it has no {which} on a regular grid.")


def _seconds(times: Any) -> Integers:
    """To the minute, since times stored as fractions of a day are a little off."""
    exact = np.atleast_1d(times).astype("datetime64[ms]").astype(np.int64)
    return (np.round(exact / 60_000) * 60).astype(np.int64)


def _time_variable(dataset: Any) -> Any:
    found = [v for v in dataset.variables.values() if v.dtype.kind == "M" and v.ndim <= 1]
    if not found or np.isnat(found[0].values).any() or not found[0].size:
        raise lacking(dataset, 'it has no time with units such as "hours since 2000-01-01".')
    return max(found, key=lambda variable: variable.size)


def _step(lengths_s: Integers, source: Source, dataset: Any) -> Step:
    if source.interval:
        return parse_interval(source.interval)
    usual = commonest(nominal_steps(lengths_s)) if len(lengths_s) else 0
    if usual >= _SHORTEST_MONTH_S and usual <= 31 * DAY_S:
        return "month"
    if usual <= 0 or DAY_S % usual:
        raise lacking(dataset, 'its times show no regular step. Set interval, such as "1h".')
    return "day" if usual == DAY_S else usual


def intervals_of(dataset: Any, source: Source, label: Label | None, is_point: bool) -> Intervals:
    """Bounds outrank what is known of the product; the settings outrank both."""
    time = _time_variable(dataset)
    stamps = _seconds(time.values)
    bounds = dataset.variables.get(time.attrs.get("bounds") or time.encoding.get("bounds"))
    label = "instant" if is_point else label
    lengths: Integers = np.diff(np.unique(stamps)).astype(np.int64)
    if bounds is not None and bounds.dtype.kind == "M" and label != "instant":
        edges = _seconds(bounds.values).reshape(-1, 2)
        if (edges[:, 1] > edges[:, 0]).all():
            lengths = edges[:, 1] - edges[:, 0]
            stamps, label = (stamps, label) if source.stamp else (edges[:, 0], "start")
    step, dimension = _step(lengths, source, dataset), time.dims[0] if time.dims else None
    if isinstance(step, str):
        within = (stamps - (DAY_S // 2 if source.stamp == "end" else 0)).astype("datetime64[s]")
        first = within.astype("datetime64[D]" if step == "day" else "datetime64[M]")
        return Intervals(
            dimension, first.astype("datetime64[s]").astype(np.int64), step, False, False
        )
    if (label := source.stamp or label) is None:
        raise Refusal(
            "nothing says which moment of its interval a time names. Set stamp to "
            '"start", "centre", "end" or "instant" in its source.'
        )
    zone = parse_zone(source.time_zone or "UTC")
    ahead = (
        zone_offsets(stamps, zone) if isinstance(zone, ZoneInfo) else 0 if zone == "site" else zone
    )
    starts = stamps - ahead - step * SHARE_BEFORE[label]
    if np.isnan(starts).any():
        raise Refusal(f"some of its times do not exist in {zone}. Check time_zone.")
    return Intervals(dimension, starts.astype(np.int64), step, label == "instant", zone == "site")
