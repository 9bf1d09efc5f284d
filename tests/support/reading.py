import io
import zipfile
from collections import defaultdict

import pandas as pd
import pyarrow as pa

from sunhouse.flows.reading import file_rows
from sunhouse.settings.sources import Source


def read(path, content=None, **keys):
    """The raw tables that a file gives, with "formats" and the samples joined to their series."""
    if content is not None:
        path.write_bytes(content.encode() if isinstance(content, str) else content)
    formats, batches = [], defaultdict(list)
    for name, rows in file_rows(path, [Source(files="*", **keys)], formats=formats):
        batches[name].append(rows)
    tables = {name: pa.concat_tables(rows).to_pandas() for name, rows in batches.items()}
    if "samples" in tables:
        tables["samples"] = tables["samples"].merge(tables["segments"], on="segment_id")
    return defaultdict(pd.DataFrame, tables, formats=formats)


def series(tables, variable="ghi", product=None):
    rows = tables["samples"]
    rows = rows[(rows.variable == variable) & (product is None or rows["product"] == product)]
    return rows.set_index("stamp").value_w_m2.sort_index()


def zipped(members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream.getvalue()
