"""Times of day, as people write them in a rule."""

import re
from datetime import time
from typing import Annotated

from pydantic import ValidationError, ValidatorFunctionWrapHandler, WrapValidator

_CLOCK = re.compile(r"(\d\d?)(?:[:h.]([0-5]\d)|h)?(?::([0-5]\d))? ?(?:([ap])\.?m\.?)?")
_LAST_HHMM = 2400


def _hours(given: object) -> float | None:
    if isinstance(given, int | float) and not isinstance(given, bool):
        # 16.30 is more likely half past four than 16:18.
        return given if given % 0.25 == 0 else None
    if not isinstance(given, str) or not (parts := _CLOCK.fullmatch(given.strip().lower())):
        return None
    hour = int(parts[1])
    if parts[4] and 1 <= hour <= 12:
        hour = hour % 12 + 12 * (parts[4] == "p")
    elif parts[4]:
        return None
    return hour + int(parts[2] or 0) / 60 + int(parts[3] or 0) / 3600


def _time_of_day(given: object, as_time: ValidatorFunctionWrapHandler) -> object:
    hours = _hours(given)
    if hours is not None and 0 <= hours <= 24:
        seconds = min(round(hours * 3600), 24 * 3600 - 1)
        return time(seconds // 3600, seconds // 60 % 60, seconds % 60)
    try:
        # A number too large for any reading of a clock counts the seconds from midnight.
        if not isinstance(given, int | float) or given > _LAST_HHMM:
            return as_time(given)
    except ValidationError:
        pass
    raise ValueError(f'{given!r} is no time of day. Give an hour, such as 16, or "16:30"')


TimeOfDay = Annotated[time, WrapValidator(_time_of_day)]
