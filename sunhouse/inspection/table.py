"""Proposes a `[[sources]]` entry for a table that no reader knows."""

import json
import re
from dataclasses import dataclass, field

import numpy as np

from sunhouse.errors import Refusal
from sunhouse.flows.readers.intake import InputFile
from sunhouse.flows.readers.table import role_of, time_columns
from sunhouse.flows.readers.text import commonest, key_of
from sunhouse.flows.readers.text.channels import written_units
from sunhouse.flows.readers.text.numbers import matches
from sunhouse.flows.readers.text.sheet import Sheet, find_header, sheet_under
from sunhouse.flows.readers.text.stamps import Stamps, read_stamps
from sunhouse.flows.readers.text.timeline import describe_step, nominal_steps
from sunhouse.inspection.clock import judge
from sunhouse.settings.quantities import DAY_S, parse_unit
from sunhouse.settings.sources import Source

_VARIABLES = {
    "lwd": "lwd|longwave|lwdn",
    "dni": "dni|direct|beam|bni",
    "dhi": "dhi|diff",
    "ghi": "ghi|global|solrad|solar|swd|shortwave|irrad|radiation|pyran|insol",
}
_NOT_IRRADIANCE = "flag|qc|zenith|azimuth|angle|elev|temp|std|tilt|poa|clear|clrsky"
_ESTIMATE = "sat|model|nsrdb|era5|merra|cams|sarah|solcast|solargis|estimat|suny"
_CODES = (-99, -99.9, -999, -999.9, -6999, -7999, -9900, -9999, -9999.9, -99999)


@dataclass
class Proposal:
    notes: list[str] = field(default_factory=list)
    settings: list[str] = field(default_factory=list)


def quoted(value: object) -> str:
    """As TOML."""
    return json.dumps(value, ensure_ascii=False)


def _is_header(names: list[str]) -> bool:
    words = [name for name in names if re.search(r"[^\W\d]", name)]
    is_about_time = any(role_of(n) or re.search("(?i)time|date|stamp|utc|period", n) for n in words)
    return len(words) >= 1 and len(names) >= 2 and (is_about_time or not names[0])


def _time_names(sheet: Sheet) -> list[str]:
    roles: dict[str, str] = {
        role: name for name in reversed(sheet.names) if (role := role_of(name))
    }
    for name in sheet.names:
        sample = sheet.texts(sheet.names.index(name)).drop_null()[:50]
        if (
            matches(
                sample, r"^\d{1,4}[-/. ]\w{1,9}[-/. ]\d{2,4}|^\d{8,}|^[A-Z][a-z]+ \d+,? \d{4}"
            ).sum()
            > len(sample) / 2
        ):
            has_clock = matches(sample, r"\d:\d\d|^\d{10}").any()
            clock = [
                roles[r]
                for r in ("clock", "hhmm", "hour", "minute")
                if r in roles and roles[r] != name
            ]
            return [name, *([] if has_clock else clock)]
    order = (
        ("year", "month", "day", "hhmm", "hour", "minute")
        if "month" in roles
        else ("year", "doy", "hhmm", "hour", "minute")
    )
    if "year" not in roles:
        raise Refusal(f"none of its columns ({', '.join(sheet.names[:20])}) looks like a date.")
    return [name for role in order for found, name in roles.items() if found == role]


def _series(sheet: Sheet, times: list[str]) -> dict[str, dict[str, str]]:
    others = [
        n for n in sheet.names if n and n not in times and not re.search(_NOT_IRRADIANCE, key_of(n))
    ]
    numeric = [name for name in others if not np.isnan(sheet.quiet_numbers(name)).all()]
    named = {
        n: v
        for n in numeric
        for v, words in reversed(_VARIABLES.items())
        if re.search(words, key_of(n))
    }
    found: dict[str, dict[str, str]] = {}
    for name, variable in (named or dict.fromkeys(numeric[:2], "ghi")).items():
        kind = "satellite" if re.search(_ESTIMATE, key_of(name)) else "ground"
        product = "satellite" if kind == "satellite" else "measured"
        if any((s["product"], s["variable"]) == (product, variable) for s in found.values()):
            product = key_of(name)
        found[name] = {"column": name, "product": product, "kind": kind, "variable": variable}
        if not any(map(parse_unit, written_units(sheet, name))):
            found[name]["unit"] = "W/m2"
    return found


def _clock_lines(
    sheet: Sheet, stamps: Stamps, step_s: int, ghi: str | None, place: tuple[float, float] | None
) -> Proposal:
    has_offsets, verdict = stamps.offsets_s is not None, None
    if place and ghi:
        longitude, offset_h = place
        seconds = stamps.seconds - (
            0 if stamps.offsets_s is None else np.nan_to_num(stamps.offsets_s)
        )
        zones = [0] if has_offsets else [0, round(offset_h * 3600)]
        verdict = judge(seconds, sheet.quiet_numbers(ghi), step_s, longitude, zones)
    if verdict is None:
        zone = (
            []
            if has_offsets
            else ['# time_zone = "UTC"  # Or "-06:00", "America/Chicago", "site".']
        )
        return Proposal(
            [
                (
                    "Fill in the commented lines, or give --latitude "
                    "and --longitude to have the sun judge them."
                )
            ],
            [*zone, '# stamp = "end"  # Or start, centre, instant.'],
        )
    hours, minutes = divmod(abs(verdict.zone_s) // 60, 60)
    name = f"{'-+'[verdict.zone_s > 0]}{hours:02}:{minutes:02}" if verdict.zone_s else "UTC"
    said = "the stamps' own offsets" if has_offsets and not verdict.zone_s else name
    notes = [
        (
            f"The sun fits {said}, with each stamp at the {verdict.stamp} of its interval, "
            f"within {verdict.misfit_min:.0f} min."
        )
    ]
    zone = [] if has_offsets else [f'time_zone = "{name}"']
    if step_s < 900:
        notes.append(
            "At so short a step the sun cannot tell start from end; check the logger's manual."
        )
    if has_offsets and verdict.zone_s:
        notes.append(
            "That disagrees with the offsets in its stamps. Check the longitude and the logger."
        )
    if verdict.has_summer_time and not has_offsets:
        notes.append("Its clock moves an hour in summer, so the zone must be given by name.")
        zone = [f'# time_zone = "America/Chicago"  # The name of yours, which is {name} in winter.']
    return Proposal(notes, [*zone, f'stamp = "{verdict.stamp}"'])


def propose(file: InputFile, source: Source, place: tuple[float, float] | None) -> Proposal:
    """`place` is the site's longitude and UTC offset in hours."""
    if not (header := find_header(file, _is_header)):
        raise Refusal("no reader knows it, and it has no header row with a date or time column.")
    sheet = sheet_under(file, source, *header)
    times = _time_names(sheet)
    notes = ["Format: table", f"Columns: {', '.join(sheet.names)}"]
    settings = ['format = "table"', f"time = {quoted(times if times[1:] else times[0])}"]
    try:
        stamps = read_stamps(sheet, time_columns(sheet, times))
    except Refusal as refusal:
        notes.append(f"Its times cannot be read as they are: {refusal.about(file.name)}")
        settings += ['# time_format = "%d/%m/%Y %H:%M"', '# time_zone = "UTC"', '# stamp = "end"']
        stamps = None
    series = _series(sheet, times)
    if stamps is not None:
        gaps = np.diff(np.unique(stamps.seconds)).astype(np.int64)
        step_s = commonest(nominal_steps(gaps)) if len(gaps) else DAY_S
        first, last = np.sort(stamps.seconds)[[0, -1]].astype("datetime64[s]")
        notes.append(
            f"Period: {first} to {last} as written; {len(sheet):,} rows, "
            f"step {describe_step(step_s)}"
        )
        if step_s < DAY_S:
            ghi = next((name for name, s in series.items() if s["variable"] == "ghi"), None)
            clock = _clock_lines(sheet, stamps, step_s, ghi, place)
            notes, settings = notes + clock.notes, settings + clock.settings
        else:
            settings.append('stamp = "start"')
    if codes := [c for c in _CODES if any((sheet.quiet_numbers(n) == c).any() for n in series)]:
        settings.append(f"missing = {quoted(codes)}")
    entries = [", ".join(f"{k} = {quoted(v)}" for k, v in s.items()) for s in series.values()]
    notes.append("Check each series' kind and unit: they are guessed from the column's name.")
    return Proposal(
        notes, [*settings, "series = [", *(f"  {{ {entry} }}," for entry in entries), "]"]
    )
