"""CF NetCDF and HDF5 grids, read a few images at a time."""

import threading
import warnings
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from sunhouse.errors import Refusal
from sunhouse.flows.readers import Format
from sunhouse.flows.readers.cf.axes import Intervals, intervals_of, lacking, space_axis
from sunhouse.flows.readers.cf.catalogue import Known, known_as
from sunhouse.flows.readers.intake import InputFile
from sunhouse.flows.readers.text import Floats, Integers
from sunhouse.flows.shapes import Part
from sunhouse.flows.shapes.grids import VARIABLES, GridValues
from sunhouse.settings.quantities import DAY_S, Unit, parse_unit
from sunhouse.settings.sources import Source

_VALUES_AT_ONCE = 2_000_000
_NOT_FLUXES = ("zenith", "clear_pixels", "cloudy_pixels")
_LIBRARY = threading.Lock()  # HDF5 is not safe in threads.


@dataclass(frozen=True)
class _Field:
    name: str
    known: Known
    unit: Unit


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


def _images(dataset: Any, name: str, dimensions: list[str | None], which: Integers) -> Floats:
    """The images as (time, latitude, longitude)."""
    variable, (time, *space) = dataset[name].variable, dimensions
    others = {d: n for d, n in variable.sizes.items() if d not in dimensions}
    has_time = time in variable.dims
    if not set(space) <= set(variable.dims) or any(n > 1 for n in others.values()):
        raise lacking(dataset, f"{name} is not laid out by time, latitude and longitude alone.")
    span = {time: slice(which.min(), which.max() + 1)} if has_time else {}
    with _LIBRARY:
        part = variable.isel(span | dict.fromkeys(others, 0)).load()
    if not has_time:
        return np.array(part.transpose(*space).values, float)[None].repeat(len(which), axis=0)
    return np.array(part.transpose(*dimensions).values[which - which.min()], float)


def _restart_s(images: Floats, starts: Integers) -> int | None:
    """If values pile up through each day, the time of day at which they start again."""
    means = np.nan_to_num(images).mean(axis=(1, 2))
    falls = np.flatnonzero(np.diff(means) < -1e-3 * means.max()) + 1
    restarts = np.unique(starts[falls] % DAY_S)
    is_daily = len(restarts) == 1 and (means[falls - 1] > 0.9 * np.median(means)).all()
    if len(starts) > 8 and (is_daily or (not len(falls) and means[-1] == means[-2] > 0)):
        return int(restarts[0] if len(falls) else starts[0] % DAY_S)
    return None


def _values(
    dataset: Any, field: _Field, dimensions: list[str | None], times: Intervals, which: Integers
) -> Floats:
    images = _images(dataset, field.name, dimensions, which)
    if not field.unit.is_energy:
        return images * field.unit.factor
    if isinstance(times.step, int):
        sample = np.arange(min(len(times.starts), 3 * DAY_S // times.step))
        restart = _restart_s(_images(dataset, field.name, dimensions, sample), times.starts[sample])
        if restart is not None:
            earlier = np.maximum(which - 1, 0)
            before = _images(dataset, field.name, dimensions, earlier)
            before[times.starts[which] - times.starts[earlier] != times.step] = np.nan
            before[times.starts[which] % DAY_S == restart] = 0
            images = images - before
    # ERA5's monthly means are of daily totals.
    is_daily = times.step == "month" and field.name in ("ssrd", "ssrdc", "strd", "strdc", "tisr")
    lengths = np.full(len(which), DAY_S) if is_daily else times.lengths_s[which]
    return images * (field.unit.factor / lengths)[:, None, None]


def _read_dataset(dataset: Any, source: Source) -> Iterator[Part]:
    with _LIBRARY:
        (rows, latitudes), (columns, longitudes) = (
            space_axis(dataset, name) for name in ("latitude", "longitude")
        )
        fields = _fields(dataset, source)
        is_point = "time: point" in str(dataset[fields[0].name].attrs.get("cell_methods"))
        times = intervals_of(dataset, source, fields[0].known.label, is_point)
    if rows == columns:
        raise lacking(dataset, "its points do not lie on a regular grid.")
    months = times.starts.astype("datetime64[s]").astype("datetime64[M]")
    n_images = max(_VALUES_AT_ONCE // (len(latitudes) * len(longitudes)), 1)
    for month in np.unique(months):
        images = np.flatnonzero(months == month)
        for which in np.split(images, range(n_images, len(images), n_images)):
            for product, kind in sorted({(str(f.known.product), f.known.kind) for f in fields}):
                values = {
                    f.known.variable: _values(
                        dataset, f, [times.dimension, rows, columns], times, which
                    )
                    for f in fields
                    if f.known.product == product
                }
                for array in values.values():
                    array[np.isin(array, [m for m in source.missing if not isinstance(m, str)])] = (
                        np.nan
                    )
                yield GridValues(
                    product=product,
                    kind=kind,
                    latitudes=latitudes,
                    longitudes=longitudes,
                    starts=times.starts[which].astype("datetime64[s]"),
                    values=values,
                    step=times.step,
                    is_snapshot=times.is_snapshot,
                    is_cell_time=times.is_cell_time,
                    first_image=int(which[0]) + 1,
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
