"""Rows that could not be loaded, kept so that users can look them up."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import numpy.typing as npt
import pyarrow as pa

from sunhouse.flows.shapes import Placement, Rows

TABLES = {"rejects": pa.schema({"line": pa.int64(), "cause": pa.string(), "text": pa.string()})}


@dataclass(frozen=True)
class Rejects:
    """Rows rejected for one cause, with their line numbers (from 1) and the offending text."""

    cause: str
    lines: Sequence[int] | npt.NDArray[np.int64]
    texts: Sequence[str] | pa.Array

    def rows(self, placement: Placement) -> Rows:
        if len(self.lines):
            causes = pa.repeat(self.cause, len(self.lines))
            yield "rejects", pa.table({"line": self.lines, "cause": causes, "text": self.texts})
