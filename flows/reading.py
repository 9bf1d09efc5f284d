"""Reads one file into Parquet files of raw rows. It needs no warehouse, so any worker can run it."""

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
import pyarrow.parquet as pq

from sunhouse.errors import Refusal
from sunhouse.flows.readers import format_of
from sunhouse.flows.readers.intake import unpack
from sunhouse.flows.shapes import Placement, Rows, raw_tables
from sunhouse.settings.sources import Source

_BOOKKEEPING = ("segments", "grid_segments", "rejects", "file_sites")
_schemas = cache(raw_tables)


@dataclass
class Reading:
    """What came of reading a file."""

    formats: list[str] = field(default_factory=list)
    n_rows: dict[str, int] = field(default_factory=dict)
    """Rows by raw table."""
    refusal: str | None = None

    @property
    def rows_loaded(self) -> int:
        """Values or reports; stations only for a file that holds nothing else."""
        data = {name: n for name, n in self.n_rows.items() if name not in _BOOKKEEPING}
        stations = data.pop("stations", 0)
        return sum(data.values()) or stations


def file_rows(
    path: Path, sources: Sequence[Source], file_id: int = 0, formats: list[str] | None = None
) -> Rows:
    """The raw rows of a file, read once for each source. `formats` collects the formats met."""
    segment_ids = count(file_id)
    with tempfile.TemporaryDirectory(prefix="sunhouse-") as scratch:
        for file in unpack(path, Path(scratch)):
            for source in sources or [Source(files="*")]:
                found = format_of(file, source)
                if formats is not None and found.name not in formats:
                    formats.append(found.name)
                placement = Placement(source, segment_ids)
                for part in found.read(file, source):
                    for name, rows in part.rows(placement):
                        yield name, _conformed(rows, name, file_id)
                if sites := placement.stations:
                    rows = pa.table({"site_id": list(sites.values()), "station_id": list(sites)})
                    yield "file_sites", _conformed(rows, "file_sites", file_id)


def read_file(
    path: Path, label: str, sources: Sequence[Source], file_id: int, spool: Path
) -> Reading:
    """Write a file's rows to `spool/<raw table>.parquet`, all of them or none."""
    reading = Reading()
    shutil.rmtree(spool, ignore_errors=True)
    spool.mkdir(parents=True)
    try:
        _spool(file_rows(path, sources, file_id, reading.formats), spool, reading)
        if not reading.rows_loaded:
            raise Refusal("it holds no values.")
    except Refusal as refusal:
        reading.refusal = refusal.about(label)
    except OSError as error:
        if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            raise
        reading.refusal = f"{label}: cannot be opened ({error.strerror or error})."
    except Exception as error:  # One strange file must not cost the user all the others.
        reading.refusal = f"{label}: damaged, or not laid out as its format should be ({error!r})."
    if reading.refusal:
        reading.n_rows.clear()
        shutil.rmtree(spool)
    return reading


def _spool(batches: Rows, spool: Path, reading: Reading) -> None:
    with ExitStack() as stack:
        writers: dict[str, pq.ParquetWriter] = {}
        for name, rows in batches:
            if name not in writers:
                writer = pq.ParquetWriter(
                    spool / f"{name}.parquet",
                    rows.schema,
                    use_dictionary=False,
                    write_statistics=False,
                )
                writers[name] = stack.enter_context(writer)
            writers[name].write_table(rows)
            reading.n_rows[name] = reading.n_rows.get(name, 0) + len(rows)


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
