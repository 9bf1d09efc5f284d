"""A station's weather."""

from collections.abc import Iterator
from dataclasses import replace
from typing import cast

import numpy as np

from sunhouse.errors import Refusal
from sunhouse.flows.readers.cf.axes import Intervals, intervals_by_step
from sunhouse.flows.readers.cf.catalogue import WIND_PARTS, Known, known_variables
from sunhouse.flows.readers.cf.flags import flags_of
from sunhouse.flows.readers.cf.images import LIBRARY, Mesh
from sunhouse.flows.readers.text import Floats, Integers
from sunhouse.flows.readers.text.air import misfit
from sunhouse.flows.shapes import Part
from sunhouse.flows.shapes.air import QUANTITIES, Air
from sunhouse.flows.shapes.rejects import Rejects
from sunhouse.settings.quantities import AIR_UNITS, parse_air_unit
from sunhouse.settings.sources import AirVariable, Series

# CF's spellings, where the settings have another.
_SPELLINGS = {("relative_humidity", "1"): "fraction", ("wind_direction", "degrees_true"): "deg"}


def read_weather(
    mesh: Mesh, images: Integers, station_id: str | None, main: Known
) -> Iterator[Part]:
    """The series that the source lists, and the first that the file has of each other variable.

    A fault in a listed one refuses the file; any other is then left out. `main` is the radiation's.
    """
    known = known_variables(mesh.dataset)
    listed = {s.column: s for s in mesh.source.series if s.variable in AIR_UNITS}
    wanted = {n: replace(known.get(n, main), variable=s.variable) for n, s in listed.items()}
    for name, own in known.items():
        is_new = all(own.variable != other.variable for other in wanted.values())
        if is_new and own.variable in (*AIR_UNITS, *WIND_PARTS):
            wanted.setdefault(name, own)

    groups: dict[tuple[object, ...], tuple[str, Intervals, dict[str, Floats]]] = {}
    for name, own in wanted.items():
        series = listed.get(name)
        product = (series and series.product) or main.product or str(own.product)
        methods = str(mesh.dataset[name].attrs.get("cell_methods"))
        # A product's snapshots stay snapshots, whatever the source says of its totals.
        source = mesh.source
        if own.label == "instant" and own.product:
            source = source.model_copy(update={"stamp": None})
        try:
            with LIBRARY:
                label = own.label or main.label
                runs = list(intervals_by_step(mesh.dataset, source, label, methods, images))
            for times in runs:
                if isinstance(times.step, str) and series:
                    raise Refusal(f"{name} is weather, which needs rows less than a day apart.")
                if isinstance(times.step, int):
                    values, rejects = _values(mesh, name, own.variable, series, times.images)
                    yield rejects
                    key = (product, times.step, times.is_snapshot, times.starts.tobytes())
                    groups.setdefault(key, (product, times, {}))[2][own.variable] = values
        except Refusal as refusal:
            if series:
                raise
            yield Rejects(f"passed over: {refusal.cause}", [1], [name])

    for product, times, variables in groups.values():
        if weather := _with_wind(variables):
            yield Air(
                station_id=station_id,
                product=product,
                starts=times.starts.astype("datetime64[s]"),
                steps_s=np.full(len(times.starts), times.step),
                values=weather,
                lines=times.images + 1,
                is_snapshot=times.is_snapshot,
                is_site_time=times.is_cell_time,
            )


def _values(
    mesh: Mesh, name: str, variable: str, series: Series | None, which: Integers
) -> tuple[Floats, Rejects]:
    """In the warehouse's unit, less what the provider failed and what is out of range."""
    read = mesh.images(name, which).ravel()
    if flags := flags_of(mesh, name, series, which):
        read[flags.is_bad] = np.nan
    quantity = cast(AirVariable, "wind_speed" if variable in WIND_PARTS else variable)
    unit = (series and series.unit) or str(mesh.dataset[name].attrs.get("units", ""))
    plain = _SPELLINGS.get((quantity, unit.lower()), unit.replace("**", "").replace(".s", "s"))
    fix = f"Under series, set its unit to {AIR_UNITS[quantity]}."
    if not (scale := parse_air_unit(quantity, plain)):
        raise Refusal(f"nothing gives a known unit for {name}. {fix}")
    values, what = read * scale.factor + scale.offset, quantity.replace("_", " ")
    sizes = np.abs(values) if variable in WIND_PARTS else values
    if misfit(quantity, sizes):
        span = f"{np.nanmin(read):g} to {np.nanmax(read):g}"
        raise Refusal(f'{name} runs from {span}, which is no {what} in "{unit}". {fix}')
    is_wrong = (sizes < QUANTITIES[quantity].lowest) | (sizes > QUANTITIES[quantity].highest)
    cause = f"{name} is no {what}; if it stands for no value, list it under missing"
    rejects = Rejects(cause, which[is_wrong] + 1, read[is_wrong].astype(str).tolist())
    return np.where(is_wrong, np.nan, values), rejects


def _with_wind(variables: dict[str, Floats]) -> dict[AirVariable, Floats]:
    """Wind that comes in two components becomes a speed, and the direction that it blows from."""
    east, north = (variables.get(part) for part in WIND_PARTS)
    weather = {name: variables[name] for name in QUANTITIES if name in variables}
    if east is not None and north is not None:
        weather.setdefault("wind_speed", np.hypot(east, north))
        weather.setdefault("wind_direction", np.degrees(np.arctan2(-east, -north)) % 360)
    return weather
