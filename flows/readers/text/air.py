"""From a sheet's columns to weather in the warehouse's units, with its ranges checked."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from sunhouse.errors import Refusal
from sunhouse.flows.readers.text import Floats, Mask
from sunhouse.flows.readers.text.sheet import Sheet
from sunhouse.flows.readers.text.timeline import Timeline
from sunhouse.flows.shapes import Part
from sunhouse.flows.shapes.air import QUANTITIES, Air
from sunhouse.flows.shapes.rejects import Rejects
from sunhouse.settings.quantities import AIR_UNITS, Scale, parse_air_unit
from sunhouse.settings.sources import AirVariable

_USUAL_UNITS = {"relative_humidity": "%", "wind_direction": "deg", "albedo": "1"}
_MOST_OUT_OF_RANGE = 0.05
_MOST_CODES = 3
_FEWEST_TO_JUDGE = 24
# In another unit, these would convert to something that looks like a reading.
_CODES = (-99, -99.9, -99.99, 999.9, 9999, 9999.9, 99999)


@dataclass(frozen=True)
class Gauge:
    """A column that holds weather."""

    position: int
    variable: AirVariable
    unit: str | None = None
    """The format's. A unit in the column's name or under it outranks this, unless it is stated."""
    only: Mask | None = None
    """The rows that the provider did not fail, if not all."""
    missing: Sequence[float] = ()
    product: str | None = None
    is_listed: bool = False
    """The settings ask for it, so a fault refuses the file. Else only the column is left out."""
    is_unit_stated: bool = False


def written_scale(sheet: Sheet, position: int, variable: AirVariable) -> tuple[str, Scale] | None:
    """The unit in brackets after a column's name, under the name, or at its end, as in `temp_c`."""
    name = sheet.name_of(position)
    ends = [name[found.end() :] for found in re.finditer(r"[ _,]", name)]
    texts = [*re.findall(r"[(\[]([^()\[\]]+)[)\]]", name), *sheet.below_header(position), *ends]
    scales = ((text, parse_air_unit(variable, text)) for text in texts)
    return next(((text, scale) for text, scale in scales if scale), None)


def _scale(sheet: Sheet, gauge: Gauge) -> tuple[str, Scale]:
    written = None if gauge.is_unit_stated else written_scale(sheet, gauge.position, gauge.variable)
    text = gauge.unit or _USUAL_UNITS.get(gauge.variable, "")
    if written:
        return written
    if scale := parse_air_unit(gauge.variable, text):
        return text, scale
    raise Refusal(
        f"nothing gives a known unit for {sheet.name_of(gauge.position)}. Under series, set its "
        f"unit to {AIR_UNITS[gauge.variable]}.",
        sheet.header_line,
    )


def _numbers(sheet: Sheet, gauge: Gauge, missing: Sequence[float | str]) -> Floats:
    """Many cells that are no numbers may be all the negative ones, so the rest cannot stand."""
    n_before = len(sheet.rejects)
    values = sheet.numbers(gauge.position, missing)
    for unread in sheet.rejects[n_before:]:
        is_varied = len(set(map(str, unread.texts))) > _MOST_CODES
        if is_varied and len(unread.lines) > _MOST_OUT_OF_RANGE * len(values):
            del sheet.rejects[n_before:]
            name = sheet.name_of(gauge.position)
            cause = f'{name} holds "{unread.texts[0]}" and more that is no number.'
            raise Refusal(f"{cause} Write plain numbers.", int(unread.lines[0]))
    return values


def misfit(variable: AirVariable, values: Floats) -> bool:
    """Whether converted values show a wrong unit: more are out of range than codes explain."""
    _, lowest, highest = QUANTITIES[variable]
    known = values[~np.isnan(values)]
    outside = known[(known < lowest) | (known > highest)]
    is_varied = len(np.unique(outside)) > _MOST_CODES
    is_share = variable == "relative_humidity" and len(known) >= _FEWEST_TO_JUDGE
    is_share = is_share and 0 < float(np.quantile(known, 1 - _MOST_OUT_OF_RANGE)) <= 1.1
    return bool(is_share or (is_varied and len(outside) > _MOST_OUT_OF_RANGE * len(known)))


def _values(sheet: Sheet, gauge: Gauge, missing: Sequence[float | str]) -> Floats:
    name, (_, lowest, highest) = sheet.name_of(gauge.position), QUANTITIES[gauge.variable]
    # A format's code for no irradiance, such as -9, may be a temperature like any other.
    codes = [code for code in missing if isinstance(code, str) or not lowest < code < highest]
    read = _numbers(sheet, gauge, [*codes, *gauge.missing])
    if gauge.only is not None:
        read = np.where(gauge.only, read, np.nan)
    if np.isnan(read).all():
        return read
    unit, scale = _scale(sheet, gauge)
    with np.errstate(over="ignore"):
        values = read * scale.factor + scale.offset
    what = gauge.variable.replace("_", " ")
    if misfit(gauge.variable, values):
        raise Refusal(
            f"{name} runs from {np.nanmin(read):g} to {np.nanmax(read):g}, which is no {what} in "
            f'"{unit}". Under series, set its unit to {AIR_UNITS[gauge.variable]}.',
            sheet.header_line,
        )
    is_wrong = (values < lowest) | (values > highest)
    if gauge.variable != "pressure" and not unit.startswith("0.1"):
        is_wrong |= np.isin(read, _CODES)
    is_placeholder = (is_wrong | np.isnan(read)).all() and not gauge.is_listed
    if is_wrong.any() and not is_placeholder:
        cause = f"{name} is no {what}; if it stands for no value, list it under missing"
        texts = sheet.texts(gauge.position).filter(is_wrong)
        sheet.rejects.append(Rejects(cause, sheet.lines[is_wrong], texts))
    return np.where(is_wrong, np.nan, values)


def read_air(
    sheet: Sheet,
    timeline: Timeline,
    gauges: Sequence[Gauge],
    station_id: str | None,
    product: str,
    missing: Sequence[float | str],
    is_typical_year: bool,
) -> Iterator[Part]:
    """A row's weather has the interval of its irradiance. Of a variable's gauges, the first that
    has values is read. `product` is for gauges that name none.
    """
    products: dict[str, dict[AirVariable, Floats]] = {}
    for gauge in gauges:
        own = products.setdefault(gauge.product or product, {})
        try:
            if timeline.period and gauge.is_listed:
                name = sheet.name_of(gauge.position)
                raise Refusal(f"{name} is weather, which needs rows less than a day apart.")
            if not timeline.period and gauge.variable not in own:
                values = _values(sheet, gauge, missing)
                # Programs that lack a variable fill its column with zeros.
                if np.nan_to_num(values).any() or gauge.is_listed or len(values) < _FEWEST_TO_JUDGE:
                    own |= {} if np.isnan(values).all() else {gauge.variable: values}
        except Refusal as refusal:
            if gauge.is_listed:
                raise
            line, name = sheet.header_line or 1, sheet.name_of(gauge.position)
            sheet.rejects.append(Rejects(f"passed over: {refusal.cause}", [line], [name]))
    for name, variables in products.items():
        if variables:
            yield Air(
                station_id=station_id,
                product=name,
                starts=timeline.starts,
                steps_s=timeline.lengths_s,
                values=variables,
                lines=sheet.lines,
                is_snapshot=timeline.is_snapshot,
                is_site_time=timeline.is_site_time,
                is_typical_year=is_typical_year,
            )
