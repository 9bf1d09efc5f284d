"""Which of a file's variables hold radiation, and in what unit."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from sunhouse.flows.readers.cf.axes import lacking
from sunhouse.flows.readers.cf.catalogue import Known, known_variables
from sunhouse.settings.quantities import Unit, parse_unit
from sunhouse.settings.sources import Series, Source

_NOT_FLUXES = ("zenith", "clear_pixels", "cloudy_pixels")


@dataclass(frozen=True)
class Field:
    name: str
    known: Known
    unit: Unit
    series: Series | None
    """Its entry in the settings."""


def listed_field(dataset: Any, source: Source, series: Series) -> Field:
    """A series of the settings, on top of what is known of its variable."""
    own = known_variables(dataset).get(series.column)
    if own is None or "variable" in series.model_fields_set:
        own = replace(own or Known("ghi"), variable=series.variable)
    product = series.product or source.product or own.product
    own = replace(own, product=product, kind=series.kind or own.kind)
    return Field(series.column, own, _unit(dataset, series.column, own, series.unit), series)


def own_fields(dataset: Any, source: Source, variables: tuple[str, ...]) -> list[Field]:
    """The first that the file has of each of `variables`."""
    chosen: dict[str, Field] = {}
    for name, own in known_variables(dataset).items():
        if own.variable in variables and own.variable not in chosen:
            known = replace(own, product=source.product or own.product)
            chosen[own.variable] = Field(name, known, _unit(dataset, name, own, None), None)
    return list(chosen.values())


def with_products(fields: list[Field], main: Known) -> list[Field]:
    """A field without a product, such as a pixel count, belongs with `main`."""
    return [
        f if f.known.product else replace(f, known=replace(main, variable=f.known.variable))
        for f in fields
    ]


def _unit(dataset: Any, name: str, known: Known, given: str | None) -> Unit:
    written = given or str(dataset[name].attrs.get("units", ""))
    if known.variable in _NOT_FLUXES:
        return Unit(180 / np.pi if written.startswith("rad") else 1)
    if unit := parse_unit(written):
        return unit
    found = f'is in "{written}", which is no unit of irradiance' if written else "has no units"
    raise lacking(dataset, f"{name} {found}. Set unit for it under series.")
