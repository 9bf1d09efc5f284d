"""The body of a METAR, by column.

A file has few distinct groups, so each is decoded once and looked up for its reports.
"""

from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from sunhouse.flows.readers.airport import HPA_PER_INHG, KM_PER_MILE, M_S_PER_KNOT
from sunhouse.flows.readers.airport.layers import CLOUD_GROUP, layers_of
from sunhouse.flows.readers.airport.sky import joined
from sunhouse.flows.readers.text import Floats, Mask
from sunhouse.flows.readers.text.numbers import matches
from sunhouse.flows.shapes.reports import Reports

WEATHER = r"[+-]?(MI|PR|BC|DR|BL|SH|TS|FZ|DZ|RA|SN|SG|IC|PL|PE|GR|GS|UP|BR|FG|FU|VA|DU|SA|HZ)+"
_FORECAST = r"^(TEMPO|BECMG|NOSIG|INTER|GRADU|RAPID|PROB\d\d|FM\d{4,6}|RMK.*)$"
_CONTRADICTION = "(CLR|NSC) | (CLR|NSC)"
_TEMPERATURES = r"^(?P<air>M?\d\d)/(?P<dew>M?\d\d)?(?://|M|MM|XX)?$"
_WIND = r"^E?(?:(?P<from>\d{3})|VRB|///)P?(?P<speed>\d{2,3})(?:GP?\d{2,3})?(?:KT|MPS|KMH)$"
_VISIBILITY = r"^[MP]?(?P<over>\d\d?)(?:/(?P<under>\d\d?))?SM$|^(?P<metres>\d{4})(?:NDV)?$"


def _numbers(texts: pa.Array) -> Floats:
    signed = pc.replace_substring(pc.if_else(pc.equal(texts, ""), None, texts), "M", "-")
    values: Floats = signed.cast(pa.float64()).to_numpy(zero_copy_only=False)
    return values


def _captures(groups: pa.Array, pattern: str) -> list[Floats]:
    return [_numbers(field) for field in pc.extract_regex(groups, pattern).flatten()]


def with_bodies(reports: Reports, bodies: pa.Array) -> Reports:
    """`reports`, with what each body (the groups after the time) says."""
    observed = pc.list_element(pc.split_pattern(bodies.fill_null(""), " RMK", max_splits=1), 0)
    split = pc.ascii_split_whitespace(observed)
    coded = split.flatten().dictionary_encode()
    groups, which = pc.ascii_rtrim(coded.dictionary, "="), coded.indices.to_numpy()
    rows, n = pc.list_parent_indices(split).to_numpy(), len(bodies)

    # The observation ends with the pressure; a forecast of other cloud may follow it.
    inches, hectopascals = _captures(groups, r"^(?:A(?P<a>\d{4})|Q(?P<q>\d{4}))$")
    altimeter = np.fmax(inches / 100 * HPA_PER_INHG, hectopascals)
    is_last = ~np.isnan(altimeter) | matches(groups, _FORECAST)
    ends = np.full(n, len(which))
    lasts = np.flatnonzero(is_last[which])[::-1]
    ends[rows[lasts]] = lasts
    is_observed = np.arange(len(which)) <= ends[rows]
    rows, which = rows[is_observed], which[is_observed]

    def first(values: Floats) -> Floats:
        found = np.flatnonzero(~np.isnan(values)[which])[::-1]
        column = np.full(n, np.nan)
        column[rows[found]] = values[which[found]]
        return column

    def words(is_wanted: Mask, spelled: pa.Array) -> pa.Array:
        found = np.flatnonzero(is_wanted[which])
        return joined(spelled.take(which[found]), rows[found], n)

    is_cloud, is_sound = matches(groups, CLOUD_GROUP), np.zeros(len(groups), bool)
    decoded = [layers_of(group) for group in groups.filter(is_cloud).to_pylist()]
    is_sound[is_cloud] = [sound for _, sound in decoded]
    layers = pa.array([None, *(text for text, _ in decoded)], pa.string())
    layers = layers.take(np.cumsum(is_cloud) * is_cloud)
    sky = words(np.asarray(layers.is_valid()), layers)
    if matches(sky.unique(), _CONTRADICTION).any():
        # NSC rules out low cloud only, so it yields to whatever else is said.
        sky = pc.replace_substring_regex(sky, "NSC | NSC", "")
    n_groups, n_sound = (np.bincount(rows[s[which]], minlength=n) for s in (is_cloud, is_sound))
    is_malformed = ((n_groups > 0) & (n_sound == 0)) | matches(sky, _CONTRADICTION)
    temperature, dew_point = _captures(groups, _TEMPERATURES)
    over, under, metres = _captures(groups, _VISIBILITY)
    miles = over / np.where(under > 0, under, 1)
    whole_miles = np.zeros(n)
    (digit,) = _captures(groups, r"^(?P<digit>\d)$")
    mixed = np.flatnonzero(~np.isnan(digit)[which[:-1]] & (under > 0)[which[1:]])
    whole_miles[rows[mixed]] = digit[which[mixed]]
    direction, speed = _captures(groups, _WIND)
    speed = speed * np.select(
        [matches(groups, "KT$"), matches(groups, "KMH$")], [M_S_PER_KNOT, 1 / 3.6], 1
    )
    pressure, dew_points = first(altimeter), first(dew_point)
    is_empty = ~np.asarray(sky.is_valid()) & np.isnan(pressure) & np.isnan(dew_points)
    return replace(
        reports,
        sky=sky,
        weather=words(matches(groups, f"^{WEATHER}$"), groups),
        temperature_c=first(temperature),
        dew_point_c=dew_points,
        altimeter_hpa=pressure,
        visibility_km=first(np.fmax(miles * KM_PER_MILE, metres / 1000))
        + whole_miles * KM_PER_MILE,
        wind_speed_m_s=first(speed),
        wind_direction_deg=first(direction),
        faults=(
            *reports.faults,
            ("a cloud group is malformed", is_malformed),
            ("the report has no cloud, dew point or pressure", is_empty),
        ),
    )


def weather_words(texts: pa.Array) -> pa.Array:
    """METAR's words from NOAA's spellings of present weather, such as `-RA:02 BR:1 |RA |RA`."""
    coded = texts.dictionary_encode()
    split = pc.split_pattern_regex(coded.dictionary, r"(:\d*)?[\s|;]+|:\d*$")
    words, rows = split.flatten(), pc.list_parent_indices(split).to_numpy()
    is_word = matches(words, f"^{WEATHER}$")
    return joined(words.filter(is_word), rows[is_word], len(split)).take(coded.indices)
