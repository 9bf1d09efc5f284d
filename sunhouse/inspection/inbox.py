"""Proposes settings for all that a refresh would refuse, one source for files that are alike."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import suppress

import duckdb

from sunhouse.errors import Refusal, SunhouseError
from sunhouse.flows.storage.loading import Job, sources_of
from sunhouse.inputs import scan_inbox
from sunhouse.inspection.advice import Advice, add_lists
from sunhouse.inspection.entries import ANY, Entry, Found, Plan, native_format, refusal_of
from sunhouse.inspection.globs import LIKENESSES, globs_for
from sunhouse.inspection.lists import listing_in
from sunhouse.inspection.places import Places
from sunhouse.inspection.table import Mixed, layouts_in
from sunhouse.warehouse import open_published
from sunhouse.workspace import Workspace

_MOST_NAMED = 8


def _settled(workspace: Workspace) -> set[tuple[str, str]]:
    """Paths, each with the key that it was loaded under, or the hash that it was forgotten at."""
    with suppress(SunhouseError, duckdb.Error), open_published(workspace.warehouse) as warehouse:
        query = """
            select path, if(status = 'loaded', read_key, sha256)
            from raw.files where status != 'refused'"""
        return set(warehouse.execute(query).fetchall())
    return set()


def _grouped(files: Iterable[Found], key: Callable[[Found], Hashable]) -> list[list[Found]]:
    groups = defaultdict(list)
    for file in files:
        groups[key(file)].append(file)
    return list(groups.values())


def _likeness(file: Found, plan: Plan) -> tuple[Hashable, Hashable, Hashable]:
    """The file's kind, whatever names its station, and its heading."""
    with suppress(Refusal, OSError):
        name, site_id = native_format(file.path), plan.site_named_by(file.name)
        with suppress(Refusal):
            layout = layouts_in(file.path, ANY, 0)[0]
            return name or layout.heading, (layout.station, site_id), layout.heading
        if name:
            return name, site_id, None
    return file, None, None


def _entry(files: list[Found], plan: Plan, is_alone: bool) -> Entry:
    if name := native_format(files[0].path):
        if len(files) > 1:
            try:
                if plan.for_table(files).proposal.is_mixed:
                    raise Mixed("their clocks differ.")
            except Mixed:
                raise
            except Refusal:
                pass  # Only a table shows whether its files are one record.
        return plan.for_native(files, name, is_alone)
    return plan.for_table(files, is_alone=is_alone)


def _records(
    files: list[Found], plan: Plan, depth: int, is_alone: bool
) -> Iterator[tuple[list[Found], Entry | str]]:
    """Files that disagree at the same times, or in their clocks, are parted by name."""
    groups = _grouped(files, lambda file: LIKENESSES[depth](file.name))
    is_alone &= len(groups) == 1
    for group in groups:
        outcome: Entry | str
        try:
            outcome = _entry(group, plan, is_alone)
            is_mixed = outcome.proposal.is_mixed
        except Refusal as refusal:
            outcome, is_mixed = refusal.cause, isinstance(refusal, Mixed)
        except OSError as error:
            outcome, is_mixed = f"it cannot be opened ({error.strerror}).", False
        if is_mixed and len(group) > 1:
            yield from _records(group, plan, depth + 1, is_alone)
        else:
            yield group, outcome


def _no_coordinates(site_ids: list[str]) -> str:
    more = f" and {len(site_ids) - _MOST_NAMED:,} more" * (len(site_ids) > _MOST_NAMED)
    return (
        f"Nothing gives the coordinates of {', '.join(site_ids[:_MOST_NAMED])}{more}, so a refresh "
        "would store that data and not use it. Add a list of stations to the inbox, or give each "
        f"site's latitude and longitude under its own heading, such as [sites.{site_ids[0]}]."
    )


def inbox_advice(workspace: Workspace, plan: Plan) -> Advice:
    workspace.scratch.mkdir(exist_ok=True)
    inbox, settled = scan_inbox(workspace), _settled(workspace)
    advice, undescribed, plan.is_one_file = Advice(), [], False
    described_lists, places, bare = [], Places(), {}
    for listed in inbox:
        sources = sources_of(listed.path, plan.settings.sources)
        keys = listed.sha256, Job(listed, sources, workspace.build).read_key
        file = Found(listed.path, listed.location)
        if any(source.format == "stations" for source in sources):
            described_lists.append(file)
        if any((listed.path, key) in settled for key in keys):
            continue
        if (refusal := refusal_of(file, sources, places)) and sources:
            advice.notes.append(
                f"{refusal} Correct its source; given the file, this command judges it afresh."
            )
        elif refusal:
            undescribed.append(file)
        elif not sources:
            bare[file.name] = file
    unplaced = places.lacking(workspace, plan.settings)
    # One place cannot be that of several stations.
    if len(unplaced) == 1 and plan.place.latitude is not None:
        [names] = unplaced.values()
        if bare.keys() >= set(names):
            undescribed += [bare[name] for name in dict.fromkeys(names)]
            unplaced = {}
    for file in [*described_lists, *undescribed] if undescribed else ():
        if listing := listing_in(file.path):
            plan.lists[file] = listing
    lists = [file for file, listing in plan.lists.items() if listing.is_whole_file]
    undescribed = [file for file in undescribed if file not in lists]
    everything = [listed.path for listed in inbox]
    likenesses = {file: _likeness(file, plan) for file in undescribed}
    n_stations = Counter(kind for kind, _ in {likeness[:2] for likeness in likenesses.values()})
    for alike in _grouped(undescribed, likenesses.__getitem__):
        for files, outcome in _records(alike, plan, 0, n_stations[likenesses[alike[0]][0]] == 1):
            globs = globs_for([file.name for file in files], everything)
            title = f"{', '.join(globs[:3])}{f' ({len(files):,} files)' * (len(files) > 1)}"
            if isinstance(outcome, str):
                advice.notes.append(f"{title}: no proposal, since {outcome}")
                continue
            advice.settings += plan.add(outcome, globs)
            advice.n_new += len(globs) * outcome.proposal.is_valid
            where = f"the site {outcome.site_id}"
            if outcome.has_own_sites:
                where = "several stations"
                lists += [file for file in files if file in plan.lists]
            advice.notes += [f"{title}, at {where}:"]
            advice.notes += [
                f" {note}" for note in outcome.proposal.notes if note[:8] != "Columns,"
            ]
    add_lists(advice, plan, lists)
    if unplaced and not lists:
        advice.notes.append(_no_coordinates(list(unplaced)))
    if not advice.notes:
        advice.notes.append(
            f"A refresh would refuse none of the inbox's {len(inbox):,} files."
            if inbox
            else "The inbox is empty."
        )
    return advice
