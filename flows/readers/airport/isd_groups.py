"""The groups of an ISD record, which the fixed-width and CSV files share."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pyarrow as pa

from sunhouse.flows.readers.airport.digits import Bytes, number
from sunhouse.flows.readers.airport.sky import (
    Amount,
    Mark,
    amount_of_cover,
    ceiling_text,
    cover_code,
    hundreds_of_feet,
    sky_text,
    weather_text,
)
from sunhouse.flows.readers.text import Floats, Integers, Mask
from sunhouse.flows.shapes.reports import Reports

Groups = Callable[[str, int], Bytes | None]
"""The leading bytes of a named group in every record, blank where absent; None if in none."""

_IS_DOUBTED = np.isin(np.arange(256), list(b"2367"))
_N_LAYERS = 6
_PARTLY_OBSCURED = 6


def _checked(group: Bytes, first: int, last: int, quality: int | None = None) -> Floats:
    """A value that is neither all nines nor doubted by the quality character after it."""
    is_signed = np.isin(group[:, first - 1], list(b"+-")).any()
    values = number(group, first, last, missing=10 ** (last - first + 1 - int(is_signed)) - 1)
    return np.where(_IS_DOUBTED[group[:, (quality or last + 1) - 1]], np.nan, values)


def _summation_layers(groups: Groups, n: int) -> tuple[Integers, Floats, Integers, Mask]:
    amounts, marks = np.full((n, _N_LAYERS + 1), -1), np.zeros((n, _N_LAYERS + 1), np.int64)
    bases, is_doubted = np.full(amounts.shape, np.nan), np.zeros(n, bool)
    for slot in range(_N_LAYERS):
        if (group := groups(f"GD{slot + 1}", 12)) is not None:
            state, oktas = number(group, 1, 1, missing=9), number(group, 2, 3)
            is_partial = state == _PARTLY_OBSCURED
            amount = np.where(state <= Amount.OBSCURED, state, Amount.NONE)
            given = np.where((oktas >= 1) & (oktas <= 8), cover_code(oktas)[0], Amount.UNKNOWN)
            amounts[:, slot] = np.where(is_partial, given, amount)
            marks[:, slot] = np.select(
                [is_partial, oktas == 0, group[:, 11] == ord("3")],
                [Mark.PARTIAL, Mark.ZERO, Mark.THIN],
            )
            bases[:, slot] = _checked(group, 5, 10)
            is_doubted |= _IS_DOUBTED[group[:, 3]]
    return amounts, bases, marks, is_doubted


def _sky(groups: Groups, n: int, total: Floats) -> pa.Array:
    """GD groups where a record has them, as all do before 1996; else GA."""
    amounts, bases, marks, is_doubted = _summation_layers(groups, n)
    uses_ga = amounts[:, 0] == Amount.NONE
    for slot in range(_N_LAYERS if uses_ga.any() else 0):
        if (group := groups(f"GA{slot + 1}", 10)) is not None:
            amount, mark = cover_code(number(group, 1, 2))
            amounts[uses_ga, slot], marks[uses_ga, slot] = amount[uses_ga], mark[uses_ga]
            bases[uses_ga, slot] = _checked(group, 4, 9)[uses_ga]
            is_doubted |= uses_ga & _IS_DOUBTED[group[:, 2]]
    # A synoptic report may give only its lowest layer; the total tells of cloud above that.
    overall = amount_of_cover(total)
    has_more = uses_ga & (amounts.max(axis=1) > Amount.NONE) & (overall > amounts.max(axis=1))
    amounts[has_more, _N_LAYERS] = overall[has_more]
    amounts[is_doubted] = Amount.NONE
    n_used = int(np.flatnonzero(amounts.max(axis=0) > Amount.NONE).max(initial=0)) + 1
    return sky_text(amounts[:, :n_used], hundreds_of_feet(bases[:, :n_used]), marks[:, :n_used])


def share_of_sky(codes: Floats) -> Floats:
    """Oktas, and the codes for a hidden sky and for worded amounts, as a share."""
    worded = np.select([codes <= 13, codes <= 16], [3 / 8, 6 / 8], 1.0)
    conditions = [(codes >= 0) & (codes <= 8), codes == 9, (codes >= 11) & (codes <= 19)]
    return np.select(conditions, [codes / 8, 1.0, worded], np.nan)


def with_groups(reports: Reports, groups: Groups) -> Reports:
    """`reports`, with what the groups say. The mandatory ones go by their names in the CSV."""
    n = len(reports.times)

    def value(name: str, first: int, last: int, quality: int | None = None) -> Floats:
        group = groups(name, quality or last + 1)
        return np.full(n, np.nan) if group is None else _checked(group, first, last, quality)

    total = share_of_sky(value("GF1", 1, 2, quality=5))
    speed, wind = value("WND", 6, 9) / 10, groups("WND", 10)
    if wind is not None:
        speed[np.isnan(speed) & (wind[:, 4] == ord("C"))] = 0  # A calm may have no speed.
    return replace(
        reports,
        sky=_sky(groups, n, total),
        ceiling=ceiling_text(value("CIG", 1, 5), unlimited=22000),
        weather=weather_text(
            *([value(f"{kind}{slot}", 1, 2) for slot in (1, 2, 3)] for kind in ("MW", "AW"))
        ),
        total_cover=total,
        opaque_cover=share_of_sky(value("GF1", 3, 4)),
        temperature_c=value("TMP", 1, 5) / 10,
        dew_point_c=value("DEW", 1, 5) / 10,
        sea_level_hpa=value("SLP", 1, 5) / 10,
        altimeter_hpa=value("MA1", 1, 5) / 10,
        pressure_hpa=value("MA1", 7, 11) / 10,
        visibility_km=value("VIS", 1, 6) / 1000,
        wind_speed_m_s=speed,
        wind_direction_deg=value("WND", 1, 3),
        snow_depth_mm=value("AJ1", 1, 4, quality=6) * 10,
    )
