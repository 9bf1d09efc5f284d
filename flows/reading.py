"""Reads one file into Parquet files of raw rows. It needs no warehouse, so workers can run it."""

import errno
import shutil
import tempfile
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field
from functools import cache
from itertools import count
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from sunhouse.errors import Refusal
from sunhouse.flows.members import Members, may_be_data
from sunhouse.flows.readers import format_of
from sunhouse.flows.readers.intake import InputFile, Unrecognised, unpack
from sunhouse.flows.shapes import Placement, Rows, raw_tables
from sunhouse.flows.shapes.rejects import Rejects
from sunhouse.settings.sources import Source

_BOOKKEEPING = ("segments", "grid_segments", "air_segments", "rejects", "file_sites")
_schemas = cache(raw_tables)


@dataclass
class Reading:
    """What came of reading a file."""

    formats: list[str] = field(default_factory=list)
    n_rows: dict[str, int] = field(default_factory=dict)
    """Rows by raw table."""
    parts: list[str] = field(default_factory=list)
    """The names of the Parquet files, each of which has only the columns that hold a value."""
    refusal: str | None = None

    @property
    def rows_loaded(self) -> int:
        """Values or reports; weather, or else stations, only for a file that holds nothing else."""
        data = {name: n for name, n in self.n_rows.items() if name not in _BOOKKEEPING}
        air, stations = data.pop("air_samples", 0), data.pop("stations", 0)
        return sum(data.values()) or air or stations


def file_rows(
    path: Path,
    sources: Sequence[Source],
    file_id: int = 0,
    formats: list[str] | None = None,
    scratch_root: Path | None = None,
) -> Rows:
    """The raw rows of a file, read once for each source. `formats` collects the formats met."""
    segment_ids, met = count(file_id), [] if formats is None else formats
    lost: dict[str | None, Refusal] = {}
    read: set[str | None] = set()
    with tempfile.TemporaryDirectory(prefix="sunhouse-", dir=scratch_root) as scratch:
        for source in sources or [Source(files="*")]:
            placement, members = Placement(source, segment_ids), Members()
            for file in unpack(path, Path(scratch), source.encoding):
                for name, rows in _member_rows(file, placement, members, met):
                    yield name, _conformed(rows, name, file_id)
            lost |= members.losses()
            read.update(members.read)
            if sites := placement.stations:
                rows = pa.table({"site_id": list(sites.values()), "station_id": list(sites)})
                yield "file_sites", _conformed(rows, "file_sites", file_id)
    for cause in (refusal.cause for member, refusal in lost.items() if member not in read):
        for name, rows in Rejects(f"passed over {cause}", [1], [""]).rows(placement):
            yield name, _conformed(rows, name, file_id)


def _member_rows(
    file: InputFile, placement: Placement, members: Members, formats: list[str]
) -> Rows:
    """A member that no reader takes is passed over. One that a reader finds faulty is refused."""
    found, has_rows = None, False
    try:
        found = format_of(file, placement.source)
        if found.name not in formats:
            formats.append(found.name)
        for part in found.read(file, placement.source):
            for name, rows in part.rows(placement):
                has_rows = True
                members.has_values |= name not in ("stations", *_BOOKKEEPING)
                yield name, _located(rows, file.member) if name == "rejects" else rows
        members.read[file.member] = file.name
    except Unrecognised as refusal:
        members.pass_over(file, refusal)
    except Refusal as refusal:
        # A source that names a format has its reader tried on the read-me too.
        if not (found and file.member) or has_rows or found.detect(file) or may_be_data(file):
            raise file.blamed(refusal) from None
        members.pass_over(file, refusal)


def _located(rejects: pa.Table, member: str | None) -> pa.Table:
    if member is None:
        return rejects
    causes = pc.binary_join_element_wise(member, rejects["cause"], ": ")
    return rejects.set_column(rejects.column_names.index("cause"), "cause", causes)


def read_file(
    path: Path, label: str, sources: Sequence[Source], file_id: int, spool: Path
) -> Reading:
    """Write a file's rows to `spool/<raw table>.<n>.parquet`, all of them or none."""
    reading = Reading()
    shutil.rmtree(spool, ignore_errors=True)
    spool.mkdir(parents=True)
    try:
        _spool(file_rows(path, sources, file_id, reading.formats, spool), spool, reading)
        if not reading.rows_loaded:
            raise Refusal("it holds no values.")
    except Refusal as refusal:
        reading.refusal = refusal.about(label)
    except MemoryError:
        raise  # No fault of the file.
    except OSError as error:
        if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            raise
        reading.refusal = f"{label}: cannot be opened ({error.strerror or error})."
    except Exception as error:  # One strange file must not cost the user all the others.
        reading.refusal = f"{label}: damaged, or not laid out as its format should be ({error!r})."
    if reading.refusal:
        reading.n_rows.clear()
        reading.parts.clear()
        shutil.rmtree(spool)
    return reading


def _spool(batches: Rows, spool: Path, reading: Reading) -> None:
    with ExitStack() as stack:
        writers: dict[tuple[str, ...], pq.ParquetWriter] = {}
        for name, rows in batches:
            filled = [n for n in rows.column_names if rows[n].null_count < max(len(rows), 1)]
            filled.remove("file_id")  # The folder's name gives it.
            kind, own = (name, *filled), rows.select(filled)
            if kind not in writers:
                path = spool / f"{name}.{len(writers)}.parquet"
                writers[kind] = stack.enter_context(_writer(path, own.schema))
                reading.parts.append(path.name)
            writers[kind].write_table(own)
            reading.n_rows[name] = reading.n_rows.get(name, 0) + len(rows)


def _writer(path: Path, schema: pa.Schema) -> pq.ParquetWriter:
    """These encodings make the file small at less cost than compression would."""
    counted = [f.name for f in schema if f.type in (pa.int32(), pa.int64(), pa.timestamp("us"))]
    return pq.ParquetWriter(
        path,
        schema,
        compression="none",
        use_dictionary=[f.name for f in schema if f.type == pa.string()],
        column_encoding=dict.fromkeys(counted, "DELTA_BINARY_PACKED"),
        write_statistics=False,
        write_batch_size=16384,
    )


def _conformed(rows: pa.Table, name: str, file_id: int) -> pa.Table:
    """`rows` with the raw table's columns and types; columns that it lacks are null."""
    schema = _schemas()[name]
    if unknown := set(rows.column_names) - set(schema.names):
        raise KeyError(f"raw.{name} has no column {sorted(unknown)}")
    rows = rows.append_column("file_id", pa.repeat(file_id, len(rows)))
    columns = [
        rows[f.name].cast(f.type) if f.name in rows.column_names else pa.nulls(len(rows), f.type)
        for f in schema
    ]
    return pa.Table.from_arrays(columns, schema=schema)
