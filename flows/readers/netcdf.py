"""CF NetCDF and HDF5 grids, read a few images at a time."""

import threading
import warnings
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from sunhouse.errors import Refusal
from sunhouse.flows.readers import Format
from sunhouse.flows.readers.cf.axes import (
    Intervals,
    intervals_by_step,
    lacking,
    space_axis,
    time_axis,
)
from sunhouse.flows.readers.cf.catalogue import Known, is_ecmwf, known_as
from sunhouse.flows.readers.cf.own import is_own_export, read_own_export
from sunhouse.flows.readers.cf.totals import Probe, settled, settled_rates
from sunhouse.flows.readers.intake import InputFile
from sunhouse.flows.readers.text import Floats, Integers
from sunhouse.flows.shapes import Part
from sunhouse.flows.shapes.grids import VARIABLES, GridValues
from sunhouse.flows.shapes.rejects import Rejects
from sunhouse.flows.shapes.strays import strays
from sunhouse.settings.quantities import DAY_S, Step, Unit, parse_unit
from sunhouse.settings.sources import Source

_VALUES_AT_ONCE = 2_000_000
_NOT_FLUXES = ("zenith", "clear_pixels", "cloudy_pixels")
_LIBRARY = threading.Lock()  # HDF5 is not safe in threads.


@dataclass(frozen=True)
class _Field:
    name: str
    known: Known
    unit: Unit
    is_running_total: bool | None


@dataclass(frozen=True)
class _Grid:
    dataset: Any
    dimensions: list[str | None]
    """Of time, latitude and longitude."""
    latitudes: Floats
    longitudes: Floats
    missing: list[float]


def _fields(dataset: Any, source: Source) -> list[_Field]:
    def known(name: str) -> Known | None:
        return known_as(name, dataset[name].attrs.get("standard_name"))

    chosen: dict[str, tuple[Known, str | None]] = {}
    for series in source.series:
        if series.column not in dataset.variables:
            raise lacking(dataset, f'there is no variable "{series.column}".')
        if series.variable not in VARIABLES:
            raise Refusal(f"a grid cannot hold {series.variable}. Remove it from series.")
        own = known(series.column)
        if own is None or "variable" in series.model_fields_set:
            own = replace(own or Known("ghi"), variable=series.variable)
        product = series.product or source.product or own.product
        chosen[series.column] = (
            replace(own, product=product, kind=series.kind or own.kind),
            series.unit,
        )
    if not source.series:
        for name in sorted(dataset.data_vars):
            if (own := known(name)) and all(k.variable != own.variable for k, _ in chosen.values()):
                chosen[name] = replace(own, product=source.product or own.product), None
    if not chosen:
        raise lacking(dataset, "it has no radiation that Sunhouse knows. Name one under series.")
    # A field without a product, such as a pixel count, belongs with the first that has one.
    main = next((own for own, _ in chosen.values() if own.product), None)
    if main is None:
        raise lacking(dataset, "nothing names its product. Set product in its source.")
    return [
        _Field(
            name,
            own if own.product else replace(main, variable=own.variable),
            _unit(dataset, name, own, unit),
            next((s.running_total for s in source.series if s.column == name), None),
        )
        for name, (own, unit) in chosen.items()
    ]


def _unit(dataset: Any, name: str, known: Known, given: str | None) -> Unit:
    written = given or str(dataset[name].attrs.get("units", ""))
    if known.variable in _NOT_FLUXES:
        return Unit(180 / np.pi if written.startswith("rad") else 1)
    if unit := parse_unit(written):
        return unit
    found = f'is in "{written}", which is no unit of irradiance' if written else "has no units"
    raise lacking(dataset, f"{name} {found}. Set unit for it under series.")


def _images(grid: _Grid, name: str, which: Integers, cell: tuple[int, int] | None = None) -> Floats:
    """The images, or one cell of them, as (time, latitude, longitude)."""
    variable, (time, *space) = grid.dataset[name].variable, grid.dimensions
    others = {d: n for d, n in variable.sizes.items() if d not in grid.dimensions}
    has_time = time in variable.dims
    if not set(space) <= set(variable.dims) or any(n > 1 for n in others.values()):
        raise lacking(
            grid.dataset, f"{name} is not laid out by time, latitude and longitude alone."
        )
    span = {time: slice(which.min(), which.max() + 1)} if has_time else {}
    span |= {d: slice(n, n + 1) for d, n in zip(space, cell or (), strict=False)}
    with _LIBRARY:
        part = variable.isel(span | dict.fromkeys(others, 0)).load()
    if has_time:
        images = np.array(part.transpose(*grid.dimensions).values[which - which.min()], float)
    else:
        images = np.array(part.transpose(*space).values, float)[None].repeat(len(which), axis=0)
    images[np.isin(images, grid.missing)] = np.nan
    return images


def _probe(grid: _Grid, field: _Field, times: Intervals) -> Probe:
    """The whole record of the brightest cell, which has the most to tell."""
    n_images = len(times.images)
    some = times.images[np.random.default_rng(0).choice(n_images, min(n_images, 12), False)]
    light = sum(np.nan_to_num(_images(grid, field.name, n[None])[0] + 1) for n in some)
    row, column = divmod(int(np.argmax(light)), len(grid.longitudes))
    totals = _images(grid, field.name, times.images, (row, column)).ravel() * field.unit.factor
    longitude = grid.longitudes[column]
    longitude -= 15 * np.round(longitude / 15) * times.is_cell_time
    return Probe(field.name, field.known.variable, totals, grid.latitudes[row], longitude)


def _values(grid: _Grid, field: _Field, times: Intervals, which: Integers) -> Floats:
    images = _images(grid, field.name, times.images[which])
    if not field.unit.is_energy:
        return images * field.unit.factor
    if times.restart_s is not None:
        order, wanted = np.argsort(times.starts), times.starts[which] - int(times.step)
        earlier = order.take(np.searchsorted(times.starts[order], wanted), mode="clip")
        before = _images(grid, field.name, times.images[earlier])
        since_s = (times.starts[which] - times.restart_s) % DAY_S
        before[(times.starts[earlier] != wanted) | (since_s + int(times.step) > DAY_S)] = np.nan
        before[since_s == 0] = 0
        # Packing leaves the night's totals a little uneven.
        images = np.where(images - before < -1e-3 * images, np.nan, np.maximum(images - before, 0))
    return images * (field.unit.factor / times.lengths_s[which])[:, None, None]


def _read_dataset(dataset: Any, source: Source) -> Iterator[Part]:
    if is_own_export(dataset) and not source.series:
        with _LIBRARY:
            parts = list(read_own_export(dataset, source))
        yield from parts
        return
    with _LIBRARY:
        (rows, latitudes), (columns, longitudes) = (
            space_axis(dataset, name) for name in ("latitude", "longitude")
        )
        fields = _fields(dataset, source)
        time, seconds = time_axis(dataset)
    if rows == columns:
        raise lacking(dataset, "its points do not lie on a regular grid.")
    missing = [code for code in source.missing if not isinstance(code, str)]
    grid = _Grid(dataset, [time, rows, columns], latitudes, longitudes, missing)

    stamps, is_sound = seconds.astype("datetime64[s]"), np.ones(len(seconds), bool)
    gap_s = np.median(np.diff(np.sort(seconds))) if len(seconds) > 1 else 0
    step: Step = "month" if gap_s > 27 * DAY_S else "day" if gap_s >= DAY_S else int(gap_s)
    for cause, is_struck in strays(stamps, step):
        texts = stamps[is_struck].astype(str).tolist()
        yield Rejects(f"the image {cause}", np.flatnonzero(is_struck) + 1, texts)
        is_sound &= ~is_struck

    for product in sorted({str(field.known.product) for field in fields}):
        own = [field for field in fields if field.known.product == product]
        lead = min(own, key=lambda f: (not f.unit.is_energy, f.known.variable != "ghi"))
        methods = str(dataset[lead.name].attrs.get("cell_methods"))
        with _LIBRARY:
            runs = list(
                intervals_by_step(
                    dataset, source, lead.known.label, methods, np.flatnonzero(is_sound)
                )
            )
        for run in runs:
            times = run
            if lead.unit.is_energy:
                probe = _probe(grid, lead, run)
                times = settled(run, probe, is_ecmwf(lead.name), lead.is_running_total)
            elif is_ecmwf(lead.name) and not run.is_stated and run.step in range(7200, DAY_S):
                times = settled_rates(run, _probe(grid, lead, run))
            yield from _parts(grid, own, times)


def _parts(grid: _Grid, fields: list[_Field], times: Intervals) -> Iterator[Part]:
    months = times.starts.astype("datetime64[s]").astype("datetime64[M]")
    n_images = max(_VALUES_AT_ONCE // (len(grid.latitudes) * len(grid.longitudes)), 1)
    for month in np.unique(months):
        images = np.flatnonzero(months == month)
        for which in np.split(images, range(n_images, len(images), n_images)):
            yield GridValues(
                product=str(fields[0].known.product),
                kind=fields[0].known.kind,
                latitudes=grid.latitudes,
                longitudes=grid.longitudes,
                starts=times.starts[which].astype("datetime64[s]"),
                values={f.known.variable: _values(grid, f, times, which) for f in fields},
                step=times.step,
                is_snapshot=times.is_snapshot,
                is_cell_time=times.is_cell_time,
                first_image=int(times.images[which[0]]) + 1,
            )


def _read(file: InputFile, source: Source) -> Iterator[Part]:
    import xarray as xr
    from scipy.io import netcdf_file

    try:
        with _LIBRARY, warnings.catch_warnings(action="ignore"):
            if file.magic.startswith((b"CDF\x01", b"CDF\x02")):
                # The NetCDF library reads zeros past the end of a classic file; SciPy notices.
                netcdf_file(file.path).close()
            dataset = xr.open_dataset(
                file.path, engine="netcdf4", cache=False, decode_timedelta=False
            )
    except (OSError, ValueError, OverflowError, LookupError, TypeError) as error:
        cause = getattr(error, "strerror", None) or str(error).partition(". ")[0]
        raise Refusal(f"it cannot be opened as NetCDF or HDF5 ({cause}). Fetch it again.") from None
    try:
        yield from _read_dataset(dataset, source)
    except RuntimeError as error:
        raise Refusal(f"it is cut short or damaged ({error}). Fetch it again.") from None
    finally:
        with _LIBRARY:
            dataset.close()


FORMATS = (Format("netcdf", lambda file: file.magic.startswith((b"\x89HDF", b"CDF")), _read),)
