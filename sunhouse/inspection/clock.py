"""Judges a table's time zone and stamp label from where its daylight falls."""

from dataclasses import dataclass

import numpy as np

from sunhouse.settings.quantities import DAY_S
from sunhouse.udfs import Floats
from sunhouse.udfs.sun import solar_ephemeris


@dataclass(frozen=True)
class Verdict:
    zone_s: int
    stamp: str
    misfit_min: float
    has_summer_time: bool


def _daily_leads(seconds: Floats, values: Floats, longitude: float) -> tuple[Floats, Floats]:
    """For each day, how far the stamps' middle of daylight is after solar noon in UTC."""
    peak = np.nanquantile(values, 0.99)
    light = np.where(values > peak / 300, np.minimum(values, peak / 30), 0)
    angle = np.radians(
        solar_ephemeris(seconds.astype("datetime64[s]"))["hour_angle_deg"] + longitude
    )
    days, day = np.unique(seconds // DAY_S, return_inverse=True)
    sine, cosine = (np.bincount(day, light * part(angle)) for part in (np.sin, np.cos))
    weight = np.bincount(day, light)
    is_lit = weight > 0.5 * np.median(weight)
    return days[is_lit], np.arctan2(sine, cosine)[is_lit] / (2 * np.pi) * DAY_S


def judge(
    seconds: Floats, values: Floats, step_s: int, longitude: float, zones: list[int]
) -> Verdict | None:
    """`zones` are the likely offsets. An hour's end in one zone is its start in the next, so
    others are considered only when none of these fits."""
    days, leads = _daily_leads(seconds, values, longitude)
    if not len(days):
        return None
    leads = leads[0] + (leads - leads[0] + DAY_S / 2) % DAY_S - DAY_S / 2
    months = days.astype("datetime64[D]").astype("datetime64[M]")
    monthly = np.array([np.median(leads[months == month]) for month in np.unique(months)])
    is_summer = monthly > monthly.min() + 2700
    has_summer_time = bool(is_summer.sum() >= 2 and (~is_summer).sum() >= 2)
    lead = float(np.median(monthly[~is_summer] if has_summer_time else leads))
    labels = {"end": step_s / 2, "start": -step_s / 2, "centre": 0}

    def best(offsets: list[int]) -> Verdict:
        verdicts = [
            Verdict(
                zone,
                label,
                abs((lead - zone - late + DAY_S / 2) % DAY_S - DAY_S / 2) / 60,
                has_summer_time,
            )
            for zone in offsets
            for label, late in labels.items()
        ]
        return min(verdicts, key=lambda verdict: verdict.misfit_min)

    likely = best(zones)
    return likely if likely.misfit_min < 15 else best(list(range(-11 * 3600, 13 * 3600, 3600)))
