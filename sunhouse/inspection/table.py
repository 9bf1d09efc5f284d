"""Proposes how to read tables that no reader knows: one, or several that are alike."""

import re
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from sunhouse.errors import Refusal
from sunhouse.flows.readers.intake import InputFile, unpack
from sunhouse.flows.readers.text.timeline import describe_step
from sunhouse.flows.shapes import loose_id
from sunhouse.inspection.air import weather_entries
from sunhouse.inspection.clock import SHORT_STEP_S, Clock, judge
from sunhouse.inspection.columns import Column, Columns, find_columns, values_of
from sunhouse.inspection.daylight import daily_leads
from sunhouse.inspection.layout import Layout, find_layout
from sunhouse.inspection.names import meaning_of
from sunhouse.inspection.origins import Origin, origin_of
from sunhouse.inspection.planes import Planes, planes_for
from sunhouse.inspection.proposal import Doubt, Proposal, ProposedSeries, quoted
from sunhouse.inspection.stations import find_stations
from sunhouse.inspection.times import OpenDates, Times, find_times, stated_label, stated_zone
from sunhouse.settings.quantities import DAY_S
from sunhouse.settings.sites import Site
from sunhouse.settings.sources import Kind, Source
from sunhouse.udfs import Floats

_MOST_BYTES = 60_000_000
"""Of rows that are judged. A proposal is then tried on the whole of each file."""
_CODE_PAGES = ("cp932", "gb18030", "cp949", "cp1251")
_MOST_LISTED = 20


class Mixed(Refusal):
    """The rows are not one record from one station."""


def layouts_in(path: Path, source: Source, most_bytes: int = _MOST_BYTES) -> list[Layout]:
    """A file's table; of an archive or a workbook, the largest and those that are like it."""
    found, refusals = [], []
    with tempfile.TemporaryDirectory() as scratch:
        for file in map(_legible, unpack(path, Path(scratch), source.encoding)):
            try:
                layout = find_layout(file)
            except Refusal as refusal:
                refusals.append(file.blamed(refusal))
                continue
            end = file.text.find(b"\n", layout.rows_start + most_bytes) + 1
            found.append(replace(layout, file=_holding(file, file.text[: end or None])))
    if not found:
        raise refusals[0] if refusals else Refusal("it is empty.")
    largest = max(found, key=lambda layout: len(layout.file.text)).heading
    return [layout for layout in found if layout.heading == largest]


def _legible(file: InputFile) -> InputFile:
    """The file in the code page, if any, in which its words that are not UTF-8 name irradiance."""
    if file.encoding or file.is_binary:
        return file
    with file.path.open("rb") as stream:
        start = stream.read(16384).rpartition(b"\n")[0]
    if "\N{REPLACEMENT CHARACTER}" in start.decode(errors="replace"):
        for code_page in _CODE_PAGES:
            words = re.findall(r"[^\x00-\x7f]+", start.decode(code_page, errors="replace"))
            if any(meaning_of(word) in ("ghi", "radiation") for word in set(words)):
                return replace(file, encoding=code_page)
    return file


def _holding(file: InputFile, text: bytes) -> InputFile:
    """A file of that text, which outlives the unpacked one."""
    held = replace(file)
    vars(held).update(text=text, is_binary=False)
    return held


def pooled(paths: Sequence[Path], source: Source) -> Layout:
    """The files' rows under the first one's header."""
    share = _MOST_BYTES // len(paths)
    first, *rest = (layout for path in paths for layout in layouts_in(path, source, share))
    rows = (layout.file.text[layout.rows_start :] for layout in rest)
    return replace(first, file=_holding(first.file, b"".join([first.file.text, *rows])))


def _check_one_record(times: Times, values: Floats) -> None:
    is_lit = values > 0
    order = np.argsort(times.stamps.seconds[is_lit], kind="stable")
    seconds, values = times.stamps.seconds[is_lit][order], values[is_lit][order]
    if ((np.diff(seconds) == 0) & (np.diff(values) != 0)).sum() > max(2, len(values) / 20):
        raise Mixed(
            f"rows with the same {' and '.join(times.names)} hold different values. If they are "
            "of several stations, set site_column; if of several sensors, give each a file. Else "
            "a part of the time is missing."
        )


def clock_of(layout: Layout, times: Times, columns: list[Column], site: Site) -> Clock:
    offsets = times.stamps.offsets_s
    stated = Clock(
        "UTC" if offsets is not None else stated_zone(layout, times), stated_label(layout, times)
    )
    lit = [c for variable in ("ghi", "dhi") for c in columns if c.variable == variable]
    if lit and "Smp" in times.sheet.below_header(
        times.sheet.names.index(lit[0].name)
    ):  # A logger's word for a sample.
        stated = replace(stated, label="instant")
    if site.latitude is None or site.longitude is None:
        note = "Give --latitude and --longitude to have the sun judge its clock."
        return replace(stated, notes=[note])
    if not lit:
        return replace(stated, notes=["Without global irradiance, the sun cannot judge its clock."])
    seconds = times.stamps.seconds - (0 if offsets is None else np.nan_to_num(offsets))
    leads, *others = (
        daily_leads(seconds, column.values, times.step_s, site.latitude, site.longitude)
        for column in lit
    )
    leads = next((other for other in others if len(other.noons) > 4 * len(leads.noons)), leads)
    is_mid_step = np.median(times.stamps.seconds % times.step_s) == times.step_s / 2
    return judge(leads, times.step_s, bool(is_mid_step), site, stated)


def _with_clock(proposal: Proposal, clock: Clock, times: Times) -> None:
    proposal.notes += clock.notes
    proposal.clock_notes, proposal.is_mixed = clock.notes, clock.is_mixed
    if times.stamps.offsets_s is None:
        proposal.keys["time_zone"] = clock.zone or Doubt(
            "",
            'Its clock: "UTC", an offset ("-06:00"), a name ("Asia/Tokyo") or "site".',
        )
    proposal.keys["stamp"] = clock.label or Doubt("", 'One of "start", "centre", "end", "instant".')
    if not clock.label and times.step_s <= SHORT_STEP_S:
        proposal.keys["stamp"] = "end"
        proposal.notes.append(
            'At so short a step the sun cannot tell start from end. stamp = "end" is assumed, as '
            "most loggers write it; if that is wrong, times are up to "
            f"{describe_step(times.step_s)} early."
        )


def _with_days(proposal: Proposal, layout: Layout, times: Times) -> None:
    """A date names its own day. With a time of day, it may close the day before."""
    hour = np.median(times.stamps.seconds % DAY_S) / 3600
    label = stated_label(layout, times) if times.stamps.precision == "clock" else "start"
    if not label and hour == 0:
        proposal.notes.append(
            'Each midnight is taken to begin its day. If it ends the day before, set stamp = "end".'
        )
    by_hour = "start" if hour == 0 else "centre" if hour == 12 else "end" if hour > 22 else None
    proposal.keys["stamp"] = label or by_hour or Doubt("", 'Either "start" or "end" of its day.')


def _stated(column: Column, source: Source) -> Origin | None:
    """What the settings already say of the column."""
    for series in source.series:
        if series.column == column.name and series.kind:
            origin = Origin.of_kind(series.kind, "its source says so")
            return replace(origin, product=series.product or source.product or origin.product)
    return None


def _in_words(origin: Origin) -> str:
    if origin.kind:
        return f'kind is "{origin.kind}", since {origin.reason}'
    return "nothing says whether it was measured or estimated. Give --kind, or add kind by hand"


def _by_reason(reasons: dict[str, str]) -> Iterator[tuple[str, str]]:
    """Each reason, with the names of the columns that share it."""
    for reason in dict.fromkeys(reasons.values()):
        names = [f'"{name}"' for name, own in reasons.items() if own == reason]
        more = f" and {len(names) - _MOST_LISTED} more" * (len(names) > _MOST_LISTED)
        yield reason, ", ".join(names[:_MOST_LISTED]) + more


def _doubt_strays(columns: Columns, origins: dict[Column, Origin]) -> None:
    """Reflected light or sunshine whose kind is open must not hold up the other columns."""
    if any(origins[column].kind for column in columns.sure):
        minor = [c for c in columns.sure if c.meaning in ("reflected", "sunshine")]
        for column in [c for c in minor if not origins[c].kind]:
            column.doubt = "nothing says whether it was measured or estimated"
            columns.sure.remove(column)
            columns.doubtful.append(column)


def _series(column: Column, origin: Origin, planes: Planes) -> ProposedSeries:
    variable, doubt = column.variable, column.doubt
    if plane := planes.names.get(column.name):
        variable = f"gti_{plane}"
        doubt = None if column.name in planes.stated else "its plane is not described"
    return ProposedSeries(column.name, origin.product, origin.kind, variable, column.unit, doubt)


def propose(
    layout: Layout,
    source: Source,
    site: Site,
    kind: Kind | None = None,
    places: Mapping[str, Site] | None = None,
) -> Proposal:
    """Raises `Refusal` if nothing can be proposed.

    `source` is what the settings say of the file so far. `kind` is for series that show none.
    `places` are those of listed stations, by their loose ids.
    """
    pattern: str | Doubt | None
    try:
        times = find_times(layout, source)
        pattern, notes = times.pattern, []
    except OpenDates as open_dates:
        times, others = open_dates.readings[0], open_dates.readings[1:]
        pattern = Doubt(str(times.pattern), f'Or "{others[0].pattern}".')
        notes = [f"Cannot tell its dates: {open_dates.cause}"]
    whole, stations = times, find_stations(times, source)
    if stations and times.step_s < DAY_S:  # The sun can judge only one place at a time.
        times, site = stations.longest, (places or {}).get(loose_id(stations.longest_id), site)
    columns = find_columns(layout, times, site)
    offered = [*columns.sure, *columns.doubtful, *columns.tilted]
    origins = {c: _stated(c, source) or origin_of(c, offered, layout, kind) for c in offered}
    _doubt_strays(columns, origins)
    planes = planes_for([column.name for column in columns.tilted], source, site)
    first, last = np.sort(whole.stamps.seconds)[[0, -1]].astype("datetime64[s]")
    proposal = Proposal(
        [
            "Format: table",
            f"Columns, on line {layout.header + 1}: {', '.join(times.sheet.names)}",
            *(
                notes
                or [
                    f"Period: {first} to {last} as written; {len(whole.sheet):,} rows, "
                    f"step {describe_step(times.step_s)}"
                ]
            ),
            *columns.notes,
        ],
        {
            "format": "table",
            **({"site_column": stations.column} if stations else {}),
            "time": times.names if times.names[1:] or not times.names[0] else times.names[0],
        },
        [_series(column, origin, planes) for column, origin in origins.items()],
        weather_entries(times.sheet) if times.step_s < DAY_S else [],
        planes,
        period=(float(whole.stamps.seconds.min()), float(whole.stamps.seconds.max())),
    )
    if not proposal.series:
        listed = ", ".join(times.sheet.names[:40])
        raise Refusal(
            " ".join(
                [
                    f"none of its columns ({listed}) looks like irradiance or sunshine.",
                    *columns.notes,
                    "If one is, list it under series in a [[sources]] entry.",
                ]
            )
        )
    if stations:
        proposal.stations = frozenset(map(loose_id, stations.ids))
        proposal.notes += stations.notes(is_one_judged=times is not whole)
        columns.skipped.pop(stations.column, None)
        for column in columns.sure:
            column.missing = values_of(whole, whole.sheet.names.index(column.name))[1]
    judged = stations.longest if stations else times
    _check_one_record(judged, offered[0].values[np.isin(times.sheet.rows, judged.sheet.rows)])
    if pattern:
        proposal.keys["time_format"] = pattern
    if times.step_s >= DAY_S:
        _with_days(proposal, layout, times)
    elif notes:  # The sun of the wrong month would mislead.
        _with_clock(proposal, clock_of(layout, times, [], site), times)
    else:
        _with_clock(
            proposal, clock_of(layout, times, columns.sure or columns.doubtful, site), times
        )
    missing = [*source.missing, *(code for column in columns.sure for code in column.missing)]
    given = {
        "missing": list(dict.fromkeys(missing)),
        "decimal": source.decimal,
        "encoding": layout.file.encoding,
    }
    proposal.keys |= {key: value for key, value in given.items() if value}
    proposal.notes += [f'Cannot tell "{c.name}": {c.doubt}.' for c in offered if c.doubt]
    proposal.notes += planes.notes
    if guessed := [f'"{c.name}"' for c in columns.sure if not c.is_unit_written]:
        proposal.notes.append(f"No unit is written for {', '.join(guessed)}: it is judged by size.")
    kinds = {c.name: _in_words(origins[c]) for c in columns.sure}
    proposal.notes += [f"{names}: {words}." for words, names in _by_reason(kinds)]
    skipped = {
        name: why
        for name, why in columns.skipped.items()
        if not any(quoted(name) in entry for entry in proposal.weather)
    }
    proposal.notes += [f"Skipped, as {why}: {names}." for why, names in _by_reason(skipped)]
    return proposal
