"""Finds the columns that surely hold weather: by a plain name, a written unit and their range."""

import re

import numpy as np

from sunhouse.flows.readers.text import words_of
from sunhouse.flows.readers.text.air import misfit, written_scale
from sunhouse.flows.readers.text.sheet import Sheet
from sunhouse.inspection.proposal import quoted
from sunhouse.settings.sources import AirVariable

# A bare "temperature" may be a module's, and a bare "pressure" that at sea level.
_NAMES: dict[AirVariable, str] = {
    "temperature": r"\b(air|ambient|amb|outdoor|outside) ?t(emp\w*)?\b|\bt(emp\w*)? ?(air|amb\w*)\b"
    r"|dry ?bulb|bulbo seco|lufttemp|temperature 2 m",
    "dew_point": r"dew ?p|taupunkt|ponto de orvalho|punto de rocio",
    "relative_humidity": r"^rh\b|rel\w* ?hum|h?umi?e?dade? relativa|relative feuchte",
    "pressure": r"(station|surface) pres|pressao .*estacao",
    "wind_speed": r"wind ?sp|^ws\b|windgeschw|vento velocidade|velocidad (del )?viento",
    "wind_direction": r"wind ?dir|^wd\b|windricht|vento direcao|direccion (del )?viento",
}
_STATISTIC = r"\b(max|min|std|sd|sigma|gust|peak|flag|qc|tmx|tmn|hi|high|low)|rajada"


def _entry(sheet: Sheet, variable: AirVariable) -> str | None:
    named = [
        position
        for position, words in enumerate(map(words_of, sheet.names))
        if re.search(_NAMES[variable], words) and not re.search(_STATISTIC, words)
    ]
    if len(named) != 1 or not (written := written_scale(sheet, named[0], variable)):
        return None
    unit, scale = written
    values = sheet.quiet_numbers(named[0]) * scale.factor + scale.offset
    if np.isnan(values).all() or misfit(variable, values):
        return None
    keys = {"column": sheet.names[named[0]], "variable": variable, "unit": unit}
    return f"{{ {', '.join(f'{key} = {quoted(value)}' for key, value in keys.items())} }}"


def weather_entries(sheet: Sheet) -> list[str]:
    """Lines for `series`. A variable that two columns might hold is left to the user."""
    return [entry for variable in _NAMES if (entry := _entry(sheet, variable))]
