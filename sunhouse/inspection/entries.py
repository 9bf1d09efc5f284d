"""Turns files into entries of the settings: their site, their products, and a trial reading."""

import re
import tempfile
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from sunhouse.errors import Refusal
from sunhouse.flows.readers import format_of
from sunhouse.flows.readers.intake import Unrecognised, unpack
from sunhouse.flows.readers.text import words_of
from sunhouse.flows.reading import read_file
from sunhouse.flows.shapes import loose_id
from sunhouse.inspection.globs import stem_of
from sunhouse.inspection.lists import Listing
from sunhouse.inspection.places import Places
from sunhouse.inspection.proposal import Doubt, Proposal, ProposedSeries, site_lines
from sunhouse.inspection.table import pooled, propose
from sunhouse.settings import Settings
from sunhouse.settings.quantities import parse_offset
from sunhouse.settings.sites import Site
from sunhouse.settings.sources import Kind, Source

ANY = Source(files="*")
_SAME_PLACE_DEG = 0.05
_MOST_NAMED = 8


@dataclass(frozen=True)
class Found:
    name: str
    """As `files` would give it."""
    path: Path


@dataclass
class Entry:
    """A proposal for some files, at a site."""

    files: Sequence[Found]
    site_id: str
    """For many stations, what their ids start with, if anything."""
    site: Site
    proposal: Proposal

    @property
    def has_own_sites(self) -> bool:
        return "site_column" in self.proposal.keys


def refusal_of(file: Found, sources: Sequence[Source], places: Places | None = None) -> str | None:
    """What a refresh would say of the file, less its advice to run this command."""
    with tempfile.TemporaryDirectory() as scratch:
        refusal = read_file(file.path, file.name, sources, 0, Path(scratch, "rows")).refusal
        if places:
            places.learn(file.name, Path(scratch, "rows"))
    return refusal and re.sub(r"(;|(?<=\.)) `sunhouse inspect[^.]*", "", refusal).replace("..", ".")


def native_format(path: Path) -> str | None:
    """The format of the first thing in the file that a reader knows."""
    with tempfile.TemporaryDirectory() as scratch:
        for file in unpack(path, Path(scratch)):
            try:
                return format_of(file, ANY).name
            except Unrecognised:
                continue
    return None


def _is_near(one: Site, other: Site) -> bool:
    if None in (one.latitude, one.longitude, other.latitude, other.longitude):
        return False
    across = ((one.longitude or 0) - (other.longitude or 0) + 180) % 360 - 180
    return max(abs((one.latitude or 0) - (other.latitude or 0)), abs(across)) < _SAME_PLACE_DEG


@dataclass
class Plan:
    """The entries proposed so far, on top of the settings."""

    settings: Settings
    site_id: str | None
    place: Site
    """It and `site_id` are as the command gave them."""
    kind: Kind | None = None
    """For series whose files do not show theirs."""
    is_one_file: bool = True
    entries: list[Entry] = field(default_factory=list)
    lists: dict[Found, Listing] = field(default_factory=dict)
    """The lists of stations at hand, whether or not they have a source."""

    @property
    def sites(self) -> dict[str, Site]:
        proposed = {entry.site_id: entry.site for entry in self.entries if not entry.has_own_sites}
        return proposed | self.settings.sites

    def site_named_by(self, name: str) -> str | None:
        """The site of the settings whose id is part of a file's name."""
        named = (s for s in self.settings.sites if f" {words_of(s)} " in f" {words_of(name)} ")
        return max(named, key=len, default=None)

    def _site_for(self, files: Sequence[Found], own: Site, is_alone: bool) -> tuple[str, Site]:
        """`own` is the place that the files give."""
        sites, site_id, place = self.sites, self.site_id, self.place
        if own.latitude is not None:
            given = place if place.latitude is not None else sites.get(site_id or "", place)
            if given.latitude is None or _is_near(given, own):
                place = own.model_copy(update=place.model_dump(exclude_unset=True))
            elif not self.is_one_file:
                site_id, place = None, own
        unplaced = [s for s in self.settings.sites if None in (place.latitude, sites[s].latitude)]
        named = self.site_named_by(files[0].name)
        site_id = site_id or next((s for s in sites if _is_near(sites[s], place)), None)
        if not site_id and named in unplaced:
            site_id = named
        if not site_id and unplaced and len(self.settings.sites) == 1 and is_alone:
            site_id = unplaced[0]
        if not site_id:
            stem = stem_of([file.name for file in files])
            site_id = next(
                s for s in (stem, *(f"{stem}_{n}" for n in range(2, 9999))) if s not in sites
            )
        known = sites.get(site_id, Site())
        return site_id, known.model_copy(
            update=place.model_dump(exclude_none=True, exclude={"exclude", "planes"})
        )

    def for_table(
        self, files: Sequence[Found], source: Source = ANY, is_alone: bool = True
    ) -> Entry:
        """`is_alone` is false where like files are from other stations."""
        layout = pooled([file.path for file in files], source)
        site_id, site = self._site_for(files, layout.place, is_alone)
        places = {k: v for listing in self.lists.values() for k, v in listing.places.items()}
        proposal = propose(layout, source, site, self.kind, places)
        if proposal.stations:
            entry = Entry(files, self.site_id or "", Site(), proposal)
            proposal.name_products(lambda series: self._is_taken(series, entry, source))
            proposal.notes += self._unplaced(entry, places)
            return entry
        if site.latitude is not None and site.latitude == layout.place.latitude:
            proposal.notes.insert(
                2, f"It gives its place as {site.latitude:g} N, {site.longitude:g} E."
            )
        zone = proposal.keys.get("time_zone")
        offset_s = parse_offset(zone) if isinstance(zone, str) else None
        if offset_s and offset_s % 3600 and not offset_s % 900 and site.utc_offset_h is None:
            site = site.model_copy(update={"utc_offset_h": offset_s / 3600})
        entry = Entry(files, site_id, site, proposal)
        proposal.name_products(lambda series: self._is_taken(series, entry, source))
        return entry

    def _unplaced(self, entry: Entry, places: Mapping[str, Site]) -> list[str]:
        start = loose_id(f"{entry.site_id}_") if entry.site_id else ""
        given = {loose_id(s) for s, own in self.settings.sites.items() if own.latitude is not None}
        ids = sorted(
            s for s in entry.proposal.stations if s not in places and start + s not in given
        )
        more = f" and {len(ids) - _MOST_NAMED:,} more" * (len(ids) > _MOST_NAMED)
        return [
            f"No list of stations gives coordinates for {', '.join(ids[:_MOST_NAMED])}{more}. "
            "Their data is stored but not used until a list in the inbox, with the columns "
            f"{entry.proposal.keys['site_column']}, latitude and longitude, has them."
        ] * bool(ids)

    def for_list(self, file: Found) -> Entry:
        """Its ids are in the column, and start with the `site`, that best fit a table's."""
        listing = self.lists[file]
        tables = [entry for entry in self.entries if entry.proposal.stations]
        table = max(tables, key=lambda e: listing.n_shared(e.proposal.stations), default=None)
        described = [s for s in self.settings.sources if s.site_column and s.time]
        named = next((s for s in described if s.site_column in listing.stations), None)
        if table and listing.n_shared(table.proposal.stations):
            column, site_id = listing.column_for(table.proposal.stations), table.site_id
        elif named:
            column, site_id = str(named.site_column), self.site_id or named.site or ""
        else:
            column, site_id = listing.column_for(frozenset()), self.site_id or ""
        keys: dict[str, object] = {"format": "stations", "site_column": column}
        return Entry([file], site_id, Site(), Proposal(listing.notes(column), keys))

    def _is_taken(self, series: ProposedSeries, entry: Entry, own: Source) -> bool:
        """A product goes on in another file only under the same column, and at other times."""
        wanted, (first, last) = (series.product, series.variable), entry.proposal.period
        return any(
            (s.product or source.product, s.variable) == wanted and s.column != series.column
            for source in self.settings.sources
            if source.site == entry.site_id and source != own
            for s in source.series
        ) or any(
            (s.product, s.variable) == wanted
            and (s.column != series.column or (first < end and start < last))
            for other in self.entries
            if other.site_id == entry.site_id
            and (not entry.has_own_sites or other.proposal.stations & entry.proposal.stations)
            for start, end in [other.proposal.period]
            for s in other.proposal.series
        )

    def for_native(self, files: Sequence[Found], name: str, is_alone: bool = True) -> Entry:
        """For a known format that lacks a site or a zone. Raises `Refusal` if that is not all."""
        site_id, site = self._site_for(files, Site(), is_alone)
        entry = Entry(files, site_id, site, Proposal([f"Format: {name}"]))
        if not is_alone and any(other.site_id == site_id for other in self.entries):
            entry.proposal.keys["product"] = f"{name}_{len(self.entries) + 1}"
        refusal = refusal_of(files[0], [Source(files="*", site=site_id)])
        if refusal and "time_zone" in refusal:
            table = self.for_table(files, is_alone=is_alone)
            zone = table.proposal.keys.get("time_zone", Doubt("", "Its clock."))
            entry.site, entry.proposal.keys["time_zone"] = table.site, zone
            entry.proposal.notes += table.proposal.clock_notes
            entry.proposal.is_mixed = table.proposal.is_mixed
            refusal = refusal_of(files[0], [Source(files="*", site=site_id, time_zone="UTC")])
        if refusal and re.search("under series|time_format", refusal):
            return self.for_table(files, is_alone=is_alone)
        if refusal:
            raise Refusal(refusal.removeprefix(files[0].name).lstrip(":, "))
        return entry

    def add(self, entry: Entry, globs: Sequence[str]) -> list[str]:
        """The entry as TOML, after its site if that is new. Its notes gain how it reads."""
        proposal, lines = entry.proposal, []
        if entry.site_id not in self.sites and not entry.has_own_sites:
            lines = [*site_lines(entry.site_id, entry.site), ""]
        elif entry.site.latitude is not None and self.sites[entry.site_id].latitude is None:
            proposal.notes.append(
                f"Add latitude = {entry.site.latitude:g} and longitude = "
                f'{entry.site.longitude:g} to the site "{entry.site_id}".'
            )
        for glob in globs:
            lines += [*proposal.entry(glob, entry.site_id), ""]
        if not proposal.is_valid:
            proposal.notes.append("No column is sure, so its entry is a comment.")
            return [line if line[:1] in "#" else f"# {line}" for line in lines]
        self.entries.append(entry)
        if not proposal.is_complete:
            proposal.notes.append("A refresh refuses it until the commented keys are filled in.")
            return lines
        [source] = tomllib.loads("\n".join(proposal.entry("*", entry.site_id)))["sources"]
        refusals = [r for file in entry.files if (r := refusal_of(file, [Source(**source)]))]
        proposal.notes += [f"Even so, a refresh would refuse {r}" for r in refusals[:3]]
        return lines
