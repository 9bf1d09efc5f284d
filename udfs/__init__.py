"""The physics and the fits: pure NumPy functions, registered in DuckDB as Arrow UDFs.

NULL in gives NULL out, and a result that is NaN or infinite becomes NULL.
"""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

import duckdb
import numpy as np
import numpy.typing as npt
import pyarrow as pa
from duckdb.func import FunctionNullHandling, PythonUDFType

from sunhouse.discovery import modules_of

Floats = npt.NDArray[np.float64]
Times = npt.NDArray[np.datetime64]
_Function = TypeVar("_Function", bound=Callable[..., Any])


@dataclass(frozen=True)
class SqlFunction:
    function: Callable[..., Any]
    parameters: tuple[str, ...]
    returns: str
    takes_arrow: bool = False


_FUNCTIONS: dict[str, SqlFunction] = {}


def sql_function(
    *parameters: str, returns: str = "DOUBLE", takes_arrow: bool = False
) -> Callable[[_Function], _Function]:
    """Offer a function to SQL under its own name, with these SQL types.

    Each argument arrives as a NumPy array with one item a row; a list argument as a Python list
    of arrays, in which NULL is NaN; a struct argument as a list of dicts; or, with `takes_arrow`,
    each as an Arrow array. Return an array, a list of arrays (or None) for a list type, a dict of
    those for a struct, or an Arrow array. Import heavy libraries inside the function: every
    connection loads this package.
    """

    def offer(function: _Function) -> _Function:
        _FUNCTIONS[function.__name__] = SqlFunction(function, parameters, returns, takes_arrow)
        return function

    return offer


def sql_functions() -> dict[str, SqlFunction]:
    """Every function offered to SQL, by name."""
    modules_of(__name__)
    return dict(sorted(_FUNCTIONS.items()))


def register(connection: duckdb.DuckDBPyConnection) -> None:
    """Make every function callable on `connection`."""
    for name, offered in sql_functions().items():
        connection.create_function(
            name,
            _over_arrow(offered.function, offered.takes_arrow),
            [connection.sqltype(parameter) for parameter in offered.parameters],
            connection.sqltype(offered.returns),
            type=PythonUDFType.ARROW,
            null_handling=FunctionNullHandling.SPECIAL,
        )


def _over_arrow(function: Callable[..., Any], takes_arrow: bool) -> Callable[..., pa.Array]:
    def call(*columns: pa.ChunkedArray) -> pa.Array:
        arrays = [column.combine_chunks() for column in columns]
        rows = None
        if any(array.null_count for array in arrays):
            is_known = np.all([np.asarray(array.is_valid()) for array in arrays], axis=0)
            if not is_known.any():
                return pa.nulls(len(is_known))
            arrays = [array.filter(pa.array(is_known)) for array in arrays]
            rows = pa.array(np.cumsum(is_known) - 1, mask=~is_known)
        with np.errstate(all="ignore"):
            result = _to_arrow(function(*(arrays if takes_arrow else map(_to_numpy, arrays))))
        return result if rows is None else result.take(rows)

    # DuckDB counts the parameters; it must not see their annotations.
    names = inspect.signature(function).parameters
    plain = [inspect.Parameter(name, inspect.Parameter.POSITIONAL_OR_KEYWORD) for name in names]
    call.__signature__ = inspect.Signature(plain)  # type: ignore[attr-defined]
    return call


def _to_numpy(array: pa.Array) -> Any:
    if pa.types.is_struct(array.type):
        fields = zip(*map(_to_numpy, array.flatten()), strict=True)
        return [dict(zip(array.type.names, row, strict=True)) for row in fields]
    if not pa.types.is_list(array.type):
        return array.to_numpy(zero_copy_only=False)
    items = _to_numpy(array.flatten())
    ends = np.cumsum(array.value_lengths().fill_null(0).to_numpy())
    return [items[start:end] for start, end in zip([0, *ends[:-1]], ends, strict=True)]


def _to_arrow(result: Any) -> pa.Array:
    if isinstance(result, pa.Array):
        return result
    if isinstance(result, dict):
        return pa.StructArray.from_arrays([_to_arrow(v) for v in result.values()], list(result))
    if isinstance(result, list):
        rows = [np.asarray(row) for row in result if row is not None]
        offsets = np.cumsum([0, *(0 if row is None else len(row) for row in result)])
        return pa.ListArray.from_arrays(
            pa.array(offsets, pa.int32()),
            _to_arrow(np.concatenate(rows) if rows else np.empty(0)),
            mask=pa.array([row is None for row in result]),
        )
    values = np.asarray(result)
    return pa.array(values, mask=~np.isfinite(values) if values.dtype.kind == "f" else None)
