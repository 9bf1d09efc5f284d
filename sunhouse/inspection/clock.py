"""Judges a table's time zone and stamp label, and states them only on enough evidence."""

import re
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from importlib.resources import files
from zoneinfo import ZoneInfo

import numpy as np

from sunhouse.inspection.daylight import Leads
from sunhouse.inspection.times import zone_text
from sunhouse.settings.quantities import DAY_S, parse_zone
from sunhouse.settings.sites import Site
from sunhouse.settings.sources import Label
from sunhouse.udfs import Floats

SHORT_STEP_S = 600
"""At this step or under, a horizon or a tilt moves daylight as much as the label does."""
_SHARES_LATE: dict[Label, float] = {"end": 0.5, "start": -0.5, "centre": 0, "instant": 0}
_LARGEST_MISFIT_S = 900
_N_NEIGHBOURS = 12


@dataclass(frozen=True)
class Clock:
    """What is known of a clock. None is for what cannot be told."""

    zone: str | None = None
    label: Label | None = None
    notes: list[str] = field(default_factory=list)
    is_mixed: bool = False
    """It changes part-way."""


@dataclass(frozen=True)
class _Fit:
    zone: str
    label: Label
    late_s: float
    """How long after the sun's the daylight would come."""

    @property
    def misfit_s(self) -> float:
        return abs(self.late_s)


def _wrapped(seconds: Floats) -> Floats:
    return (seconds + DAY_S / 2) % DAY_S - DAY_S / 2


def _neighbours(north: float, east: float) -> list[str]:
    """The zones of the nearest cities in the time zone database."""
    table = files("tzdata").joinpath("zoneinfo/zone.tab").read_text(encoding="utf-8")
    distances = {}
    for *angles, name in re.findall(
        r"(?m)^\w\w\t([+-]\d\d)(\d\d)\d*([+-]\d{3})(\d\d)\d*\t(\S+)", table
    ):
        lat, lon = (
            float(whole) + float(whole[0] + minutes) / 60
            for whole, minutes in (angles[:2], angles[2:])
        )
        across = ((lon - east + 180) % 360 - 180) * np.cos(np.radians(north))
        distances[name] = np.hypot(lat - north, across)
    return sorted(distances, key=distances.__getitem__)[:_N_NEIGHBOURS]


def _likely_zones(site: Site, year: int) -> list[str]:
    """Fixed offsets and then names, the likeliest first."""
    east = ((site.longitude or 0) + 180) % 360 - 180
    own = round(3600 * (round(east / 15) if site.utc_offset_h is None else site.utc_offset_h))
    seasons = {}
    for name in _neighbours(site.latitude or 0, east):
        offsets = (ZoneInfo(name).utcoffset(datetime(year, month, 15)) for month in (1, 7))
        seasons[name] = sorted(round((offset or timedelta()).total_seconds()) for offset in offsets)
    winters, summers = zip(*seasons.values(), strict=True)
    fixed = [0, own, *winters, *summers, own + 3600, own - 3600]
    # Nepal's quarter of an hour would cast doubt on all of India; it must be the site's own.
    unit_s = 1800 if site.utc_offset_h is None else 3600
    fixed = [offset for offset in fixed if not offset or not (offset - own) % unit_s]
    named = sorted(
        (n for n, (w, s) in seasons.items() if w != s),
        key=lambda n: (seasons[n][0] != own, n.count("/")),
    )
    return [*dict.fromkeys(map(zone_text, fixed)), *named]


def _residuals(leads: Leads, zone: str) -> Floats:
    """How late each day's stamps are, if they are in that zone."""
    parsed = parse_zone(zone)
    if isinstance(parsed, ZoneInfo):
        offsets = map(parsed.utcoffset, leads.noons.astype("datetime64[s]").tolist())
        return _wrapped(leads.leads_s - np.array(list(offsets), "timedelta64[s]").astype(float))
    return _wrapped(leads.leads_s - float(parsed))


def _scatter(residuals: Floats) -> Floats:
    middle = np.angle(np.exp(2j * np.pi * residuals / DAY_S).sum()) / (2 * np.pi) * DAY_S
    about = _wrapped(residuals - middle)
    scatter: Floats = about - np.median(about)
    return scatter


def _weighted_median(values: Floats, weights: Floats) -> float:
    order = np.argsort(values)
    below = np.cumsum(weights[order]) - weights[order] / 2
    return float(np.interp(weights.sum() / 2, below, values[order]))


def _shifts(scatter: Floats) -> bool:
    """Whether a week of days on end lies most of an hour from the others."""
    if len(scatter) < 14:
        return False
    weeks = np.median(np.lib.stride_tricks.sliding_window_view(scatter, 7), axis=1)
    return bool((np.abs(weeks) > 2400).sum() >= max(4, len(weeks) / 50))


def judge(leads: Leads, step_s: int, is_mid_step: bool, site: Site, stated: Clock) -> Clock:
    """`stated` is what the file says. The sun confirms and completes it, but never overrules it."""
    if not (n_days := len(leads.noons)):
        note = "It has no whole day of sunshine, so the sun cannot judge its clock."
        return Clock(stated.zone, stated.label, [note])
    year = leads.noons[:1].astype("datetime64[s]")[0].item().year
    zones = [stated.zone] if stated.zone else _likely_zones(site, year)
    residuals = {zone: _residuals(leads, zone) for zone in zones}
    # Zones that change on the right days, or rightly never, leave the least scatter.
    costs = {z: np.minimum(np.abs(_scatter(r)), 3600).sum() for z, r in residuals.items()}
    zones = [zone for zone in zones if costs[zone] <= min(costs.values()) + 1800]
    scatter = _scatter(residuals[zones[0]])
    if _shifts(scatter):
        note = (
            "Its daylight moves by an hour or more part-way, as no zone that was tried does. If "
            "that is daylight saving, name the zone; else split the file where the clock was set."
        )
        return Clock(None, stated.label, [note], is_mixed=True)

    weights = leads.errors_s**-2.0
    # A horizon, and where sunrise falls within the step, are much the same from day to day.
    doubt_s = 2.5 * float(np.hypot(60 + step_s / 20, 1.25 / np.sqrt(weights.sum())))
    lates = {zone: _weighted_median(residuals[zone], weights) for zone in zones}
    middle: Label = "centre" if is_mid_step else "instant"
    labels: list[Label] = [stated.label] if stated.label else ["end", "start", middle]
    fits = [
        _Fit(z, label, lates[z] - _SHARES_LATE[label] * step_s) for label in labels for z in zones
    ]
    fits.sort(key=lambda f: (f.label == "instant", zones.index(f.zone)))
    best = min(fits, key=lambda fit: round(fit.misfit_s))
    days = f"{n_days:,} whole {'day' if n_days == 1 else 'days'}"
    if best.misfit_s > max(_LARGEST_MISFIT_S, doubt_s):
        said = f"its stated zone, {stated.zone}" if stated.zone else "any zone that is likely there"
        note = (
            f"Over {days}, its daylight does not fit {said}: the best fit is "
            f"{best.misfit_s / 60:.0f} min off. Check the longitude and its sign, and the clock."
        )
        return Clock(notes=[note])
    return _verdict(best, fits, step_s, doubt_s, days, stated)


def _verdict(
    best: _Fit,
    fits: list[_Fit],
    step_s: int,
    doubt_s: float,
    days: str,
    stated: Clock,
) -> Clock:
    # An hour's end in one zone is its start in the next: such fits give the same series.
    same = [fit for fit in fits if abs(fit.late_s - best.late_s) < 1]
    rivals = [f for f in fits if f not in same and f.misfit_s < max(doubt_s, 1.5 * best.misfit_s)]
    if step_s <= SHORT_STEP_S and all(fit.zone == best.zone for fit in rivals):
        is_told = stated.label or not rivals
        note = f"Over {days}, the sun fits {best.zone} within {max(best.misfit_s / 60, 1):.0f} min."
        return Clock(best.zone, best.label if is_told else None, [note])
    if rivals:
        options = " from ".join(f"{fit.zone} with stamp {fit.label}" for fit in (best, rivals[0]))
        zone = best.zone if all(fit.zone == best.zone for fit in rivals) else stated.zone
        return Clock(zone, stated.label, [f"Over {days}, the sun cannot tell {options}."])
    notes = [
        f"Over {days}, the sun fits {best.zone} with stamp {best.label}, within "
        f"{max(best.misfit_s / 60, 1):.0f} min."
    ]
    if other := next((fit for fit in same if fit.label != best.label), None):
        notes.append(f"{other.zone} with stamp {other.label} would give the same times.")
    return Clock(best.zone, best.label, notes)
