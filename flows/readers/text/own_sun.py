"""The moment that a model's values are for, from where the file itself puts the sun.

A model works with one zenith angle a row. A file may list it; else the components give it away,
since GHI = DHI + DNI cos(zenith) holds to the rounding.
"""

import numpy as np
import numpy.typing as npt

from sunhouse.flows.readers.text import Floats
from sunhouse.flows.shapes.stations import Station
from sunhouse.settings.quantities import DAY_S
from sunhouse.udfs.sun import cos_zenith

# Lower down, refraction and rounding blur the angle.
_LOWEST_COSINE = 0.15
_WEAKEST_BEAM_W_M2 = 300
_FEWEST_ROWS = 6
_LARGEST_MISFIT = 0.002
"""In the cosine: about half a minute of the sun's motion."""


def cosines_of_components(ghi: Floats, dni: Floats, dhi: Floats) -> Floats:
    return (ghi - dhi) / np.where(dni > _WEAKEST_BEAM_W_M2, dni, np.nan)


def can_tell(cosines: Floats) -> bool:
    return bool((cosines > _LOWEST_COSINE).sum() >= _FEWEST_ROWS)


def lag_s(instants: npt.NDArray[np.datetime64], cosines: Floats, station: Station) -> int | None:
    """How long after the instants the sun stands as the cosines say; None if it never does."""
    if not can_tell(cosines):
        return None
    is_high = cosines > _LOWEST_COSINE
    instants, cosines = instants[is_high], cosines[is_high]
    position = np.array(station.latitude), np.array(station.longitude)

    def sun(after_s: float) -> Floats:
        return cos_zenith(instants + np.timedelta64(round(after_s), "s"), *position)

    # Through a day the cosine is a level plus a wave, whose phase least squares can find.
    lag = 0.0
    for _ in range(2):
        now, before, after = sun(lag), sun(lag - DAY_S / 4), sun(lag + DAY_S / 4)
        level = (before + after) / 2
        waves = np.column_stack([now - level, after - level])
        in_phase, ahead = np.linalg.lstsq(waves, cosines - level)[0]
        lag += np.arctan2(ahead, in_phase) * DAY_S / (2 * np.pi)
    whole_minutes = round(lag / 60) * 60
    fits = np.median(np.abs(sun(whole_minutes) - cosines)) < _LARGEST_MISFIT
    return whole_minutes if fits else None
