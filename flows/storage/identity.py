"""A file is known by its content as well as its name, so a renamed file is the same file."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from sunhouse.flows.storage import Connection
from sunhouse.inputs import InboxFile

RIVALS = "select message from raw.files where not is_in_inbox and message is not null order by path"

_SEGMENTS = """
select
    file_id, site_id as place, product, variable, resolution, first_stamp, last_stamp,
    (step_s, phase_s, is_snapshot, is_site_time) as timing
from raw.segments
union all
select
    file_id, (lats_e4[1], lons_e4[1])::varchar, product, unnest(variables), resolution,
    first_stamp, last_stamp, (step_s, phase_s, is_snapshot, false)
from raw.grid_segments
union all
select
    file_id, site_id, product, unnest(variables), 'sample', first_stamp, last_stamp,
    (0, 0, is_snapshot, is_site_time)
from raw.air_segments
"""

# A key is "settings:everything". The first format's keys have no settings part.
_OVERLAPS = f"""
with spans as (
    select segments.*, path, is_in_inbox, regexp_extract(rows_key, '.*:') as settings
    from ({_SEGMENTS}) as segments inner join raw.files using (file_id)
)
select gone.path, min(here.path)
from spans as gone inner join spans as here using (place, product, variable, resolution)
where not gone.is_in_inbox and here.is_in_inbox
    and gone.first_stamp <= here.last_stamp and here.first_stamp <= gone.last_stamp
    and (gone.timing != here.timing or nullif(gone.settings, '') != nullif(here.settings, ''))
group by gone.path
"""


@dataclass(frozen=True)
class Record:
    """A row of `raw.files`."""

    status: str
    sha256: str | None
    is_in_inbox: bool
    read_key: str | None
    rows_key: str | None


Records = Mapping[str, Record]


def records(draft: Connection) -> Records:
    rows = draft.execute(
        "select path, status, sha256, is_in_inbox, read_key, rows_key from raw.files"
    )
    return {path: Record(*rest) for path, *rest in rows.fetchall()}


def renamed_while_forgotten(known: Records, inbox: Sequence[InboxFile]) -> list[InboxFile]:
    """The files whose content was forgotten under a name that no longer holds it."""
    current = {file.path: file.sha256 for file in inbox}
    moved = {
        record.sha256
        for path, record in known.items()
        if record.status == "forgotten" and record.sha256 and current.get(path) != record.sha256
    }
    recorded = {(path, record.sha256) for path, record in known.items()}
    return [f for f in inbox if f.sha256 in moved and (f.path, f.sha256) not in recorded]


def former_names(before: Records, after: Records) -> list[str]:
    """The departed files whose content is now loaded under another name.

    A file that is refused under its new name supersedes nothing, so no rows are lost. Nor does a
    copy that was loaded beside the original with other settings: it stands for other series.
    """
    arrived, copies = set(), set()
    for path, now in after.items():
        if now.is_in_inbox and now.status == "loaded":
            then = before.get(path)
            if then and (then.status, then.sha256) == ("loaded", now.sha256):
                copies |= {then.rows_key, now.rows_key}
            else:
                arrived.add(now.sha256)
            if then and then.status == "refused" and not then.rows_key:
                arrived.add(then.sha256)  # It was renamed, refused, and then mended.
    return [
        path
        for path, record in after.items()
        if not record.is_in_inbox
        and ((record.sha256 and record.sha256 in arrived) or record.rows_key in copies)
    ]


def note_rivals(draft: Connection) -> None:
    """Give a message to each departed file that a present one may have been meant to replace."""
    draft.execute("update raw.files set message = null where not is_in_inbox")
    for gone, here in draft.execute(_OVERLAPS).fetchall():
        message = (
            f"{gone} has left the inbox, but its rows are still in use. They overlap those of "
            f"inbox/{here}, which is read with other settings. If that file replaces it, run "
            f'`sunhouse forget "{gone}"`.'
        )
        draft.execute("update raw.files set message = ? where path = ?", [message, gone])
