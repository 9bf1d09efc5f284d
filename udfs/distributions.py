"""Distribution functions, and distances between distributions."""

from typing import Any

import numpy as np
import pyarrow as pa

from sunhouse.udfs import Floats, sql_function

_KOLMOGOROV_99 = 1.63


@sql_function("DOUBLE", "DOUBLE")
def student_t_quantile(probability: Floats, degrees_of_freedom: Floats) -> Floats:
    """The value that Student's t stays under with this probability."""
    from scipy.special import stdtrit

    return np.asarray(stdtrit(degrees_of_freedom, probability))


@sql_function("DOUBLE", "DOUBLE")
def student_t_cdf(t: Floats, degrees_of_freedom: Floats) -> Floats:
    """The probability that Student's t is under `t`."""
    from scipy.special import stdtr

    return np.asarray(stdtr(degrees_of_freedom, t))


@sql_function("DOUBLE")
def normal_cdf(z: Floats) -> Floats:
    """The probability that a standard normal variable is under `z`."""
    from scipy.special import ndtr

    return np.asarray(ndtr(z))


@sql_function("DOUBLE")
def normal_quantile(probability: Floats) -> Floats:
    """The value that a standard normal variable stays under with this probability."""
    from scipy.special import ndtri

    return np.asarray(ndtri(probability))


@sql_function(
    "DOUBLE[]", "DOUBLE[]", returns="STRUCT(ksi DOUBLE, excess DOUBLE, critical_area DOUBLE)"
)
def distribution_gap(estimates: list[Floats], references: list[Floats]) -> dict[str, Floats]:
    """KSI, OVER (as `excess`) and the critical area of two lists of one length (Espinar 2009)."""
    gaps = np.array([_gap(e, r) for e, r in zip(estimates, references, strict=True)])
    return {"ksi": gaps[:, 0], "excess": gaps[:, 1], "critical_area": gaps[:, 2]}


@sql_function(
    "DOUBLE[][]",
    "DOUBLE[][]",
    "VARCHAR[][]",
    returns="STRUCT(subset VARCHAR[], ksi DOUBLE[], excess DOUBLE[], critical_area DOUBLE[])",
    takes_arrow=True,
)
def subset_gaps(
    estimates: pa.Array, references: pa.Array, subsets: pa.Array
) -> dict[str, list[Any]]:
    """`distribution_gap` of each subset, from blocks of pairs and the subsets that each is in."""
    names, gaps = [], []
    for row in zip(estimates, references, subsets, strict=True):
        first, second, named = (blocks.values for blocks in row)
        coded = named.flatten().dictionary_encode()
        is_member = np.zeros((len(coded.dictionary) + 1, len(named)), bool)
        blocks = np.repeat(np.arange(len(named)), _lengths(named))
        is_member[coded.indices.fill_null(-1).to_numpy(), blocks] = True
        sides = [(side.flatten().to_numpy(False), _lengths(side)) for side in (first, second)]
        # Subsets often have the same blocks, as `all` and `no_qc` do where QC removed nothing.
        known: dict[bytes, tuple[float, float, float]] = {}
        for is_in in is_member[:-1]:
            if (key := is_in.tobytes()) not in known:
                known[key] = _gap(*(_of_blocks(*side, is_in) for side in sides))
        found = [known[is_in.tobytes()] for is_in in is_member[:-1]]
        names.append(np.array(coded.dictionary.to_pylist(), str))
        gaps.append(np.reshape(found, (-1, 3)))
    parts = enumerate(("ksi", "excess", "critical_area"))
    return {"subset": names} | {name: [gap[:, n] for gap in gaps] for n, name in parts}


def _lengths(lists: pa.Array) -> Any:
    return lists.value_lengths().fill_null(0).to_numpy()


def _of_blocks(values: Floats, sizes: Any, is_in: Any) -> Floats:
    """Quicker than a mask, since most subsets are a small part of the whole."""
    kept = sizes[is_in]
    skipped = np.cumsum(sizes)[is_in] - np.cumsum(kept)
    return values.take(np.repeat(skipped, kept) + np.arange(kept.sum()))


def _gap(estimate: Floats, reference: Floats) -> tuple[float, float, float]:
    n = len(estimate)
    if n == 0 or n != len(reference):
        return np.nan, np.nan, np.nan
    first, second = np.sort(estimate), np.sort(reference)

    def area_beyond(ranks: int) -> float:
        """The area where the two CDFs are more than `ranks` / n apart, measured across."""
        if ranks >= n:
            return 0.0
        leads = first[: n - ranks] - second[ranks:], second[: n - ranks] - first[ranks:]
        return sum(float(np.maximum(lead, 0).sum()) for lead in leads) / n

    critical = _KOLMOGOROV_99 / np.sqrt(n)
    whole, part = divmod(critical * n, 1)
    if over := area_beyond(int(whole)):
        over = (1 - part) * over + part * area_beyond(int(whole) + 1)
    span = max(first[-1], second[-1]) - min(first[0], second[0])
    # A span that is only the rounding of sums would give KSI a percentage of nothing.
    return float(np.abs(first - second).mean()), over, critical * span * (span > 1e-6)
