"""Coherent regions, by principal components with a varimax rotation (Kaiser 1958)."""

import numpy as np

from sunhouse.udfs import Floats, sql_function


def _varimax(loadings: Floats) -> Floats:
    rotation = np.eye(loadings.shape[1])
    for _ in range(200):
        turned = loadings @ rotation
        left, _, right = np.linalg.svd(loadings.T @ (turned**3 - turned * (turned**2).mean(axis=0)))
        rotation, previous = left @ right, rotation
        if np.abs(rotation - previous).max() < 1e-9:
            break
    return loadings @ rotation


def _loadings(stations: Floats, months: Floats, anomalies: Floats, most: int) -> Floats:
    rows, columns = (np.unique(v, return_inverse=True)[1] for v in (months, stations))
    table, is_known = np.zeros((2, rows.max() + 1, columns.max() + 1))
    table[rows, columns], is_known[rows, columns] = anomalies, 1
    spread = (table**2).T @ is_known
    correlation = np.nan_to_num(table.T @ table / np.sqrt(spread * spread.T))
    variances, vectors = np.linalg.eigh(correlation)
    n_kept = int(np.clip((variances > 1).sum(), 1, most))
    turned = _varimax(vectors[:, -n_kept:] * np.sqrt(variances[-n_kept:]))
    turned = turned[:, np.argsort(-(turned**2).sum(axis=0).round(9), kind="stable")]
    return np.ravel(turned * np.where(turned.sum(axis=0) < 0, -1, 1))


@sql_function("DOUBLE[]", "DOUBLE[]", "DOUBLE[]", "INTEGER", returns="DOUBLE[]")
def rotated_loadings(
    stations: list[Floats], months: list[Floats], anomalies: list[Floats], most: Floats
) -> list[Floats]:
    """Each station's loadings, end to end in order of station, on the components that explain
    more than one station's variance."""
    rows = zip(stations, months, anomalies, most.tolist(), strict=True)
    return [_loadings(*row) for row in rows]
