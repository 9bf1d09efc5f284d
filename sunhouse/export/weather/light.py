"""Irradiance for every hour of a year, in three components that agree."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from sunhouse.export.weather.gaps import (
    N_DAYS,
    Filling,
    from_like_days,
    n_hours,
    scaled_to,
    short_gaps,
)
from sunhouse.export.weather.record import Place, Record, Unfit
from sunhouse.udfs import Floats
from sunhouse.udfs.sun import cos_zenith, solar_ephemeris, substeps

_DAYLIGHT_COSINE = np.cos(np.radians(85))
_BEAM_COSINE = np.cos(np.radians(87))
_CLOSED_W_M2 = 2
"""What the rounding of a provider's components may leave."""


@dataclass(frozen=True)
class Sun:
    """Over each hour."""

    day_of_year: Floats
    middle_cosine: Floats
    lit_cosine: Floats
    """Of the zenith, in the middle of the part of the hour in which the sun is up; else 0."""
    normal_w_m2: Floats
    toa_w_m2: Floats


def sun_at(place: Place, hours: pd.DatetimeIndex) -> Sun:
    starts = (hours - pd.Timedelta(hours=place.utc_offset_h)).to_numpy()
    middles, position = (
        starts + np.timedelta64(30, "m"),
        np.array([place.latitude, place.longitude]),
    )
    middle = cos_zenith(middles, *position)
    mean, lit = np.zeros(len(hours)), middle.clip(0)
    # The cosine moves by at most 0.14 in half an hour.
    mean[middle >= 0.14] = middle[middle >= 0.14]
    is_low = np.abs(middle) < 0.14
    if is_low.any():
        steps = cos_zenith(substeps(starts[is_low], np.full(is_low.sum(), 3600.0)), *position).clip(
            0
        )
        mean[is_low] = steps.mean(axis=0)
        lit[is_low] = steps.sum(axis=0) / np.maximum((steps > 0).sum(axis=0), 1)
    normal = solar_ephemeris(middles)["normal_w_m2"]
    return Sun(hours.day_of_year.to_numpy(), middle, lit, normal, normal * mean)


def erbs_beam(ghi: Floats, sun: Sun) -> Floats:
    from pvlib.irradiance import erbs

    zenith = np.degrees(np.arccos(sun.middle_cosine.clip(-1, 1)))
    return np.asarray(erbs(ghi, zenith, sun.day_of_year)["dni"], float)


def beam_beside(ghi: Floats, dhi: Floats, sun: Sun) -> Floats:
    """The DNI that the diffuse leaves room for."""
    is_high = sun.middle_cosine > _BEAM_COSINE
    beam: Floats = ((ghi - dhi) * is_high / np.maximum(sun.middle_cosine, _BEAM_COSINE)).clip(0)
    return beam


def whole_light(
    record: Record, hours: pd.DatetimeIndex, label: str
) -> tuple[pd.DataFrame, list[str]]:
    """The components at `hours`, and notes on what was filled."""
    sun, own = sun_at(record.place, hours), record.light.reindex(hours)
    ghi, dni, dhi = (own[name].to_numpy() for name in ("ghi", "dni", "dhi"))
    total = Filling(np.where(sun.toa_w_m2 > 0, ghi, np.nan_to_num(ghi)))
    total.fill("from DNI and DHI", dhi + dni * sun.lit_cosine)
    _check_enough(record, total, sun, label)
    _fill_global(record, hours, total, sun)
    beam, diffuse, about_parts = _parts(total.values, dni, dhi, sun)
    notes = [f"GHI from {record.product}: {total.story}.", about_parts]
    columns = {"ghi": total.values, "dni": beam, "dhi": diffuse, "lwd": own["lwd"].to_numpy()}
    columns |= {"toa": sun.toa_w_m2, "toa_normal": sun.toa_w_m2 / np.maximum(sun.lit_cosine, 1e-9)}
    return pd.DataFrame(columns, hours), notes


def _check_enough(record: Record, total: Filling, sun: Sun, label: str) -> None:
    share = total.is_gap[sun.middle_cosine > _DAYLIGHT_COSINE].mean()
    if share > record.settings.most_missing:
        others = f", or try --product {' or '.join(record.other_products)}"
        raise Unfit(
            f"{record} lacks {share:.1%} of the daylight hours of {label}, and at most "
            f"{record.settings.most_missing:.0%} are filled. Those hours are missing or failed QC, "
            "as the table qc_losses shows. Add files for the missing ones"
            f"{others * bool(record.other_products)}."
        )


def _within_days(index: Floats) -> Floats:
    """Straight across each gap, and level before a day's first value and after its last."""
    days = pd.DataFrame(index.reshape(N_DAYS, 24).T)
    bridged: Floats = days.interpolate(limit_direction="both").to_numpy().T.ravel()
    return bridged


def _fill_global(record: Record, hours: pd.DatetimeIndex, total: Filling, sun: Sun) -> None:
    if not total.is_gap.any():
        return
    toa, is_daylight = sun.toa_w_m2, sun.middle_cosine > _DAYLIGHT_COSINE
    own = np.where(is_daylight, total.values, np.nan)

    def index() -> Floats:
        """Near the horizon it is noise, so those hours lend to no other."""
        clearness: Floats = np.where(is_daylight, total.values, np.nan) / np.maximum(toa, 1)
        return clearness.clip(0, 1)

    own_index = index()
    is_short = short_gaps(total.is_gap, record.settings.irradiance_gap_h)
    total.fill("by interpolation", np.where(is_short, _within_days(own_index) * toa, np.nan))
    if total.is_gap.any():
        others = {n: scaled_to(own, g.reindex(hours).to_numpy()) for n, g in record.others.items()}
        for name in sorted(others, key=lambda name: _misfit(own, others[name])):
            total.fill(f"from {name} scaled by the month", np.minimum(others[name], toa))
    like = _within_days(from_like_days(own_index, total.is_gap & is_daylight))
    like = np.where(np.isnan(like), _within_days(index()), like)
    # Around the polar night whole days have no sun high enough to give an index.
    total.fill(
        "from like days", pd.Series(like).interpolate(limit_direction="both").to_numpy() * toa
    )


def _misfit(own: Floats, other: Floats) -> float:
    errors = np.abs(own - other)[~np.isnan(own + other)]
    return float(errors.mean()) if len(errors) else np.inf


def _parts(ghi: Floats, dni: Floats, dhi: Floats, sun: Sun) -> tuple[Floats, Floats, str]:
    """DNI is kept and DHI gives way, since a simulator's yield hangs on the beam."""
    is_lit, erbs = sun.toa_w_m2 > 0, erbs_beam(ghi, sun)
    if np.isnan(dni[is_lit]).all() and np.isnan(dhi[is_lit]).all():
        diffuse = np.maximum(ghi - erbs * sun.middle_cosine.clip(0), 0)
        return erbs, diffuse, "DNI and DHI by Erbs."
    beam = Filling(np.where(is_lit, dni, 0))
    beam.fill("from GHI and DHI", beam_beside(ghi, dhi, sun))
    beam.fill("by Erbs scaled by the month", scaled_to(np.where(is_lit, beam.values, np.nan), erbs))
    most = np.minimum((ghi + _CLOSED_W_M2) / np.maximum(sun.lit_cosine, 1e-9), sun.normal_w_m2)
    direct = np.minimum(beam.values, most)
    rest = np.maximum(ghi - direct * sun.lit_cosine, 0)
    is_open = np.abs(dhi - rest) > _CLOSED_W_M2
    note = f"DNI: {beam.story}."
    if n_cut := int((direct < beam.values).sum()):
        note += f" It is cut to what GHI allows in {n_hours(n_cut)}."
    if np.isnan(dhi[is_lit]).all():
        note += " DHI is the rest of GHI."
    elif is_open.any():
        change_pct = 100 * (rest - dhi)[is_open].sum() / max(np.nansum(dhi), 1)
        note += f" So that the three agree, DHI is changed in {n_hours(int(is_open.sum()))}"
        note += f" ({change_pct:+.1f}% of its total)."
    return direct, np.where(is_open | np.isnan(dhi), rest, dhi), note
