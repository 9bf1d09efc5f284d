"""A provider's quality flags, and which of them fail a value."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa

from sunhouse.flows.readers.cf.axes import lacking
from sunhouse.flows.readers.cf.images import Mesh
from sunhouse.flows.readers.text import Floats, Integers, Mask
from sunhouse.settings.sources import Series

_FAILING = re.compile(
    r"(?<!not_)(?<!no_)(?<![a-z])"
    r"(bad|fail(ed|ure)?|invalid|erroneous|error|incorrect|rejected|missing|out_of_range)(?![a-z])"
)


@dataclass(frozen=True)
class Flags:
    codes: Floats
    is_bad: Mask

    @property
    def texts(self) -> pa.Array:
        return pa.array(self.codes, from_pandas=True).cast(pa.string())

    @property
    def bad_texts(self) -> list[str]:
        return list(self.texts.filter(self.is_bad).unique().sort().to_pylist())


def flags_of(mesh: Mesh, name: str, series: Series | None, which: Integers) -> Flags | None:
    """None if there are none, or nothing says what they mean."""
    dataset = mesh.dataset
    if series and series.flag_column:
        if dataset[series.flag_column].dtype.kind not in "biuf":
            raise lacking(dataset, f"the flags in {series.flag_column} are not numbers.")
        codes = mesh.images(series.flag_column, which).ravel()
        bad = [float(f) for f in series.bad_flags if re.fullmatch(r"-?\d+(\.\d*)?", str(f).strip())]
        return Flags(codes, np.isin(codes, bad))
    for column in (*str(dataset[name].attrs.get("ancillary_variables", "")).split(), f"qc_{name}"):
        if column in dataset.variables and dataset[column].dtype.kind in "iuf":
            if (tests := _failing_tests(dataset[column].attrs, dataset.attrs)) is None:
                continue
            codes = mesh.images(column, which).ravel()
            bits, is_bad = np.nan_to_num(codes).astype(np.int64), np.zeros(len(codes), bool)
            for mask, value in tests:
                is_bad |= (bits & mask != 0) if value is None else (bits & mask == value)
            return Flags(codes, is_bad & ~np.isnan(codes))
    return None


def _failing_tests(own: Any, shared: Any) -> list[tuple[int, int | None]] | None:
    """A mask for each, and the value that its bits then have; None for any but zero."""
    if meanings := str(own.get("flag_assessments", own.get("flag_meanings", ""))).split():
        n = len(meanings)
        masks = np.atleast_1d(own.get("flag_masks", [-1] * n)).tolist()
        values = np.atleast_1d(own.get("flag_values", [None] * n)).tolist()
        is_numbered = all(isinstance(v, int | float | None) for v in (*masks, *values))
        if (
            is_numbered
            and len(masks) == len(values) == n
            and {"flag_masks", "flag_values"} & {*own}
        ):
            return [
                (int(mask), value)
                for mask, value, meaning in zip(masks, values, meanings, strict=True)
                if _FAILING.search(meaning.lower())
            ]
    # ARM assesses each bit or code in an attribute of the variable, or else of the file.
    for attributes, prefix in ((own, ""), (shared, "qc_")):
        assessed = [
            (found[1], int(found[2]), str(verdict).lower())
            for key, verdict in attributes.items()
            if (found := re.fullmatch(rf"{prefix}(bit|flag)_(\d\d?)_assessment", key))
        ]
        if assessed:
            return [
                (1 << max(number - 1, 0), None) if form == "bit" else (-1, number)
                for form, number, verdict in assessed
                if _FAILING.search(verdict)
            ]
    return None
