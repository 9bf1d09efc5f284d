"""Finds a grid's latitudes, longitudes and intervals."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np

from sunhouse.errors import Refusal
from sunhouse.flows.readers.text import Floats, Integers
from sunhouse.flows.readers.text.spacing import changing_steps
from sunhouse.flows.readers.text.timeline import (
    SHARE_BEFORE,
    nominal_steps,
    usual_step,
    wider_spacing,
    zone_offsets,
)
from sunhouse.settings.quantities import DAY_S, Step, parse_interval, parse_zone
from sunhouse.settings.sources import Label, Source

_NAMES = {
    "latitude": ("lat", "latitude", "lats", "degrees_north", "degree_north"),
    "longitude": ("lon", "longitude", "lons", "degrees_east", "degree_east"),
}
_SHORTEST_MONTH_S = 28 * DAY_S


@dataclass(frozen=True)
class Intervals:
    """Images that share a step."""

    dimension: str | None
    """The one along which time changes."""
    starts: Integers
    """Seconds since 1970."""
    step: Step
    is_snapshot: bool = False
    is_cell_time: bool = False
    images: Integers = field(default_factory=lambda: np.empty(0, np.int64))
    """Their places along that dimension."""
    is_stated: bool = False
    """Bounds or the settings give their length."""
    is_at_midnight: bool = False
    """Days that are stamped 00:00, with nothing to say which end of the day that is."""
    summed_s: int | None = None
    """What an amount of energy is summed over, if not the step."""
    restart_s: int | None = None
    """The time of day from which amounts pile up, if they are running totals."""

    def sampled(self, starts: Integers, length_s: int, spacing_s: int) -> "Intervals":
        """Short intervals that stand far apart, as snapshots at their middles."""
        middles = starts + length_s // 2
        return replace(self, starts=middles, step=spacing_s, is_snapshot=True, summed_s=length_s)

    @property
    def lengths_s(self) -> Integers:
        if self.summed_s:
            return np.full(len(self.starts), self.summed_s)
        if self.step == "month":
            ends = self.starts.astype("datetime64[s]").astype("datetime64[M]") + 1
            lengths: Integers = ends.astype("datetime64[s]").astype(np.int64) - self.starts
            return lengths
        return np.full(len(self.starts), DAY_S if self.step == "day" else self.step)


def lacking(dataset: Any, what: str) -> Refusal:
    return Refusal(f"{what} Its variables are: {', '.join(map(str, dataset.variables)) or 'none'}.")


def coordinates(dataset: Any, which: str) -> Iterator[Any]:
    """The variables that hold the latitude, or the longitude."""
    for name, variable in dataset.variables.items():
        spellings = (name, variable.attrs.get("standard_name"), variable.attrs.get("units"))
        is_edges = "bnds" in name or "bounds" in name
        if not is_edges and any(str(s).lower() in _NAMES[which] for s in spellings):
            yield variable


def space_axis(dataset: Any, which: str) -> tuple[str, Floats]:
    """The dimension along which the coordinate changes, and its values."""
    for variable in coordinates(dataset, which):
        values = np.asarray(variable.values, float)
        if values.ndim == 1:
            return variable.dims[0], values
        for along in range(2 * (values.ndim == 2)):
            line = values.take([0], axis=1 - along)
            if np.allclose(values, line, atol=1e-4):
                return variable.dims[along], line.ravel()
    fix = "If it holds one station, set site in its source."
    raise lacking(dataset, f"it has no {which} on a regular grid. {fix}")


def _seconds(times: Any) -> Integers:
    """Times stored as fractions of a day are a little off, so they go to the nearest minute.

    Those that are meant to lie within a minute go to the nearest second.
    """
    exact = np.atleast_1d(times).astype("datetime64[ms]").astype(np.int64)
    gaps = np.diff(np.unique(exact))
    is_fine = len(gaps) and np.median(gaps) < 90_000
    grain_s = 1 if is_fine or (np.abs(exact % 60_000 - 30_000) < 500).all() else 60
    seconds = (np.round(exact / (1000 * grain_s)) * grain_s).astype(np.int64)
    minutes = (seconds + 30) // 60 * 60
    is_on_minutes = np.abs(seconds - minutes).max() <= 10 and (gaps > 20_000).all()
    return minutes if is_on_minutes else seconds


def _time_name(dataset: Any) -> str:
    found = [n for n, v in dataset.variables.items() if v.dtype.kind == "M" and v.ndim <= 1]
    # A forecast's `time` is when it began.
    name = max(found, key=lambda n: (dataset[n].size, n == "valid_time", n == "time"), default=None)
    if name is None or np.isnat(dataset[name].values).any() or not dataset[name].size:
        raise lacking(dataset, 'it has no time with units such as "hours since 2000-01-01".')
    return str(name)


def time_axis(dataset: Any) -> tuple[str | None, Integers]:
    """The dimension along which time changes, and its stamps."""
    time = dataset[_time_name(dataset)]
    return time.dims[0] if time.dims else None, _seconds(time.values)


def _bounds(dataset: Any) -> Integers | None:
    """The start and end of each image. Tools that cut files often lose the link to them."""
    from xarray.coding.times import decode_cf_datetime

    name = _time_name(dataset)
    time = dataset[name]
    names = (
        time.attrs.get("bounds"),
        time.encoding.get("bounds"),
        f"{name}_bnds",
        f"{name}_bounds",
    )
    found = next((dataset[n].values for n in names if n in dataset.variables), None)
    if found is None or found.size != 2 * time.size:
        return None
    if found.dtype.kind in "fiu" and (np.abs(found) < 1e18).all():
        found = decode_cf_datetime(found, time.encoding["units"], time.encoding.get("calendar"))
    if found.dtype.kind != "M" or np.isnat(found).any():
        return None
    edges = _seconds(found).reshape(-1, 2)
    return edges if (edges[:, 1] > edges[:, 0]).all() else None


def _step(length_s: int, dataset: Any) -> Step:
    if _SHORTEST_MONTH_S <= length_s <= 31 * DAY_S:
        return "month"
    if length_s <= 0 or DAY_S % length_s:
        raise lacking(dataset, 'its times show no regular step. Set interval, such as "1h".')
    return "day" if length_s == DAY_S else length_s


def _lengths_s(stamps: Integers, label: Label | None) -> Integers:
    distinct, which = np.unique(stamps, return_inverse=True)
    waits = np.diff(distinct).astype(np.int64)
    gaps, usual = nominal_steps(waits), usual_step(waits) if len(waits) else 0
    if 0 < usual < DAY_S:
        return changing_steps(gaps, usual, label)[which]
    return np.full(len(stamps), usual)


def intervals_of(dataset: Any, source: Source, label: Label | None, is_point: bool) -> Intervals:
    """For a reader whose files keep to one step."""
    images = np.arange(len(time_axis(dataset)[1]))
    times, *others = intervals_by_step(dataset, source, label, "time: point" * is_point, images)
    if others:
        raise lacking(dataset, 'its times show no regular step. Set interval, such as "1h".')
    return times


def intervals_by_step(
    dataset: Any, source: Source, label: Label | None, methods: str, images: Integers
) -> Iterator[Intervals]:
    """Bounds and cell methods outrank what is known of the product; the settings outrank both."""
    dimension, stamps = time_axis(dataset)
    stamps, edges = stamps[images], _bounds(dataset)
    is_point = bool(re.search(r"time: *point", methods))
    if is_point or (label == "instant" and re.search(r"time: *(mean|sum)", methods)):
        label = "instant" if is_point else None
    label = source.stamp or label
    if is_point and len(stamps) > 1:
        edges = None
    if edges is None:
        lengths = _lengths_s(stamps, label)
    else:
        lengths = nominal_steps(edges[images, 1] - edges[images, 0])
        if not source.stamp and not is_point:
            stamps, label = edges[images, 0], "start"
    given = parse_interval(source.interval) if source.interval else None
    for length in np.unique(lengths) if given is None else [None]:
        own = np.flatnonzero(lengths == length) if given is None else np.arange(len(stamps))
        step = given or _step(int(length or 0), dataset)
        is_stated = bool(given) or edges is not None
        times = Intervals(dimension, stamps[own], step, images=images[own], is_stated=is_stated)
        if isinstance(step, str):
            yield _periods(times, source, has_bounds=edges is not None)
        else:
            yield _placed(times, step, label, source)


def _periods(times: Intervals, source: Source, has_bounds: bool) -> Intervals:
    """Each image is the day or month that holds it. A local day may begin the evening before."""
    shift = -DAY_S // 2 if source.stamp == "end" else 0
    shift = DAY_S // 2 - 1 if has_bounds and not source.stamp else shift
    within = (times.starts + shift).astype("datetime64[s]")
    first = within.astype("datetime64[D]" if times.step == "day" else "datetime64[M]")
    return replace(
        times,
        starts=first.astype("datetime64[s]").astype(np.int64),
        is_at_midnight=not (has_bounds or source.stamp or (times.starts % DAY_S).any()),
    )


def _placed(times: Intervals, step: int, label: Label | None, source: Source) -> Intervals:
    if label is None:
        raise Refusal(
            "nothing says which moment of its interval a time names. Set stamp to "
            '"start", "centre", "end" or "instant" in its source.'
        )
    zone, stamps = parse_zone(source.time_zone or "UTC"), times.starts
    ahead = (
        zone_offsets(stamps, zone) if isinstance(zone, ZoneInfo) else 0 if zone == "site" else zone
    )
    starts = stamps - ahead - step * SHARE_BEFORE[label]
    if np.isnan(starts).any():
        raise Refusal(f"some of its times do not exist in {zone}. Check time_zone.")
    times = replace(
        times,
        starts=starts.astype(np.int64),
        is_snapshot=label == "instant",
        is_cell_time=zone == "site",
    )
    spacing = None if label == "instant" else wider_spacing(times.starts, step)
    return times.sampled(times.starts, step, spacing) if spacing else times
