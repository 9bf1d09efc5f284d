"""Abbreviations of time zones within stamps, such as CST."""

import re
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from sunhouse.errors import Refusal
from sunhouse.flows.readers.text import Floats
from sunhouse.flows.readers.text.calendar import distinct_texts
from sunhouse.flows.readers.text.sheet import Sheet
from sunhouse.settings.quantities import DAY_S, Zone, parse_zone

_IN_STAMP = r" ?\(?(?P<name>UTC|ChST|MES?Z|MSK|WIB|WITA|[A-Z]{1,4}T)\b\)?(?P<rest> \d{4})?$"
# Hours ahead of UTC. A zone that the source names has the last word on what its own stand for.
_MEANINGS_H: dict[str, tuple[float, ...]] = {
    "UTC": (0,), "UT": (0,), "GMT": (0,), "WET": (0,), "WEST": (1,), "CET": (1,), "CEST": (2,),
    "MEZ": (1,), "MESZ": (2,), "EET": (2,), "EEST": (3,), "MSK": (3,), "WAT": (1,), "CAT": (2,),
    "SAST": (2,), "EAT": (3,), "PKT": (5,), "NPT": (5.75,), "ICT": (7,), "WIB": (7,), "WITA": (8,),
    "WIT": (9,), "SGT": (8,), "MYT": (8,), "HKT": (8,), "PHT": (8,), "JST": (9,), "KST": (9,),
    "AWST": (8,), "ACST": (9.5,), "ACDT": (10.5,), "AEST": (10,), "AEDT": (11,), "NZST": (12,),
    "NZDT": (13,), "HST": (-10,), "AKST": (-9,), "AKDT": (-8,), "PST": (-8,), "PDT": (-7,),
    "MST": (-7,), "MDT": (-6,), "CDT": (-5,), "EST": (-5,), "EDT": (-4,), "ADT": (-3,),
    "NST": (-3.5,), "NDT": (-2.5,), "COT": (-5,), "PET": (-5,), "CLT": (-4,), "CLST": (-3,),
    "ART": (-3,), "BRT": (-3,), "BRST": (-2,),
    "CST": (-6, 8, -5), "IST": (5.5, 1, 2), "BST": (1, 6), "AST": (-4, 3), "GST": (4, -2),
}  # fmt: skip
_WALL_CLOCKS = ("ET", "CT", "MT", "PT", "LT")
_DAYS_AROUND = (0, 1, -91, 91, -182, 182)


def split_abbreviations(texts: pa.Array) -> tuple[pa.Array, pa.Array | None]:
    """The texts without their zones' abbreviations, and those, if there are any."""
    coded = texts.dictionary_encode()
    names = pc.extract_regex(coded.dictionary, _IN_STAMP).flatten()[0]
    if names.null_count == len(names):
        return texts, None
    plain = pc.replace_substring_regex(coded.dictionary, _IN_STAMP, r"\2")
    return plain.take(coded.indices), names.take(coded.indices)


def abbreviated_offsets(names: pa.Array, seconds: Floats, sheet: Sheet) -> Floats:
    """Seconds ahead of UTC. NaN leaves a row to the source's zone; infinity is a garbled name."""
    zone = parse_zone(sheet.source.time_zone) if sheet.source.time_zone else None
    distinct, which = distinct_texts(names)
    is_timed = ~np.isnan(seconds)
    offsets = np.full(len(seconds), np.nan)
    for code, name in enumerate(distinct):
        rows = np.flatnonzero((which == code) & is_timed)
        if not name or not len(rows):
            continue
        if zone == "site" and len(rows) == is_timed.sum() and _may_be_standard(name):
            break
        days, of_row = np.unique(seconds[rows] // DAY_S, return_inverse=True)
        offsets[rows] = np.array([_offset_s(name, day, zone) for day in days])[of_row]
        is_garbled = name not in _MEANINGS_H and len(rows) < is_timed.sum() / 20
        if np.isinf(offsets[rows]).any() and not is_garbled:
            given = f"is not a name of {sheet.source.time_zone}" if zone is not None else None
            raise Refusal(
                f'"{name}" {given or "does not say which time zone is meant"}. Set time_zone to '
                'the name of the zone that these stamps are in, such as "America/Chicago".',
                int(sheet.lines[rows[0]]),
            )
    return offsets


def _may_be_standard(name: str) -> bool:
    """Whether a name that says too little by itself may be left to the site's standard time."""
    return len(_MEANINGS_H.get(name, ())) != 1 and not re.fullmatch("BST|.*DT|[ECMP]T", name)


def _offset_s(name: str, day: float, zone: Zone | None) -> float:
    meanings = [hours * 3600 for hours in _MEANINGS_H.get(name, ())]
    own: list[float] = [zone] if isinstance(zone, int) else []
    if isinstance(zone, ZoneInfo):
        # A logger may keep standard time all year, so the other seasons count too.
        for shift in _DAYS_AROUND:
            time = datetime(1970, 1, 1, tzinfo=zone) + timedelta(days=day + shift)
            own.append((time.utcoffset() or timedelta()).total_seconds())
            if time.tzname() == name:
                return own[-1]
    if name in _WALL_CLOCKS and isinstance(zone, ZoneInfo):
        return np.nan
    if name == "LST" and own:
        return min(own)
    fitting = meanings if len(meanings) == 1 else [offset for offset in own if offset in meanings]
    return fitting[0] if fitting else np.inf
