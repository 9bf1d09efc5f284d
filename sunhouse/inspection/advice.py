"""Puts together what `sunhouse inspect` prints."""

import glob
import re
import tempfile
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from sunhouse.errors import Refusal, SunhouseError, UsageError
from sunhouse.flows.readers.intake import Unrecognised, unpack
from sunhouse.flows.storage.loading import sources_of
from sunhouse.inspection.native import describe
from sunhouse.inspection.table import Proposal, propose, quoted
from sunhouse.settings import load_settings
from sunhouse.settings.sites import Site
from sunhouse.settings.sources import Source
from sunhouse.summary import paragraph
from sunhouse.workspace import Workspace


def _as_table(path: Path, source: Source, site: Site) -> Proposal:
    place = None
    if site.longitude is not None:
        east = (site.longitude + 180) % 360 - 180
        place = east, round(east / 15) if site.utc_offset_h is None else site.utc_offset_h
    with tempfile.TemporaryDirectory() as scratch:
        for file in unpack(path, Path(scratch), source.encoding):
            return propose(file, source, place)
    raise Refusal("it is empty.")


def _site_lines(site_id: str, site: Site) -> list[str]:
    key = site_id if re.fullmatch(r"[A-Za-z0-9_-]+", site_id) else quoted(site_id)
    examples = {"latitude": 40.05, "longitude": -88.37, "elevation_m": 230, "utc_offset_h": -6}
    given = site.model_dump(exclude_none=True)
    facts = [f"{n} = {given[n]:.8g}" if n in given else f"# {n} = {v}" for n, v in examples.items()]
    return [f"[sites.{key}]", *facts, ""]


def advice(
    path: Path,
    workspace: Workspace,
    site_id: str | None,
    latitude: float | None,
    longitude: float | None,
) -> str:
    path = next(
        (p for p in (path, workspace.root / path, workspace.inbox / path) if p.is_file()), path
    )
    if not path.is_file():
        raise UsageError(f"there is no file {path}.")
    settings, whole = load_settings(workspace.settings), path.parent.resolve() / path.name
    name = (
        whole.relative_to(workspace.inbox).as_posix()
        if whole.is_relative_to(workspace.inbox)
        else path.name
    )
    sources = sources_of(name, settings.sources)
    site_id = site_id or next((s.site for s in sources if s.site), None)
    site_id = site_id or (
        next(iter(settings.sites)) if len(settings.sites) == 1 else path.name.partition(".")[0]
    )
    site = settings.sites.get(site_id, Site())
    if latitude is not None and longitude is not None:
        site = site.model_copy(update={"latitude": latitude, "longitude": longitude})
    entry = ["[[sources]]", f"files = {quoted(glob.escape(name))}"]
    placing = [
        *([] if site_id in settings.sites else _site_lines(site_id, site)),
        *entry,
        f"site = {quoted(site_id)}",
    ]
    try:
        proposal = _proposal(path, sources, site_id, site, placing, entry)
    except Refusal as refusal:
        raise SunhouseError(refusal.about(str(path))) from None
    return "\n".join(
        [*(paragraph(note, "") for note in proposal.notes), "", *proposal.settings]
    ).rstrip()


def _proposal(
    path: Path,
    sources: list[Source],
    site_id: str,
    site: Site,
    placing: list[str],
    entry: list[str],
) -> Proposal:
    is_table = any(source.time for source in sources)
    try:
        try:
            lines, is_placed = describe(path, sources)
        except Refusal as refusal:
            if "names no station" not in refusal.cause:
                raise
            lines, is_placed = describe(path, [Source(files="*", site=site_id)])[0], False
    except Refusal as refusal:
        if not (is_table or isinstance(refusal, Unrecognised)):
            raise
        table = _as_table(path, sources[0] if sources else Source(files="*"), site)
        refused = [f"As its source stands, it is refused: {refusal.cause}"] * is_table
        return Proposal([*refused, *table.notes], [*placing, *table.settings])
    if is_table:
        with suppress(Refusal):
            table = _as_table(path, sources[0], site)
            notes = [*lines, "That is as its source stands. Judged afresh:", *table.notes[1:]]
            return replace(table, notes=notes, settings=[*placing, *table.settings])
    if sources:
        return Proposal([*lines, "A source in the settings already applies to it."])
    if is_placed:
        product = f"format = {quoted(lines[0].removeprefix('Format: ').split(', ')[0])}"
        return Proposal(
            [*lines, "It needs no settings. To add site or product, start from:"], [*entry, product]
        )
    return Proposal(
        [*lines, "It gives no coordinates. Add a station list to the inbox, or:"], placing
    )
