"""Which versions of dbt and Prefect our shortcuts through their internals were tested with."""

from importlib.metadata import version

TESTED = {"dbt-core": "1.11", "dbt-duckdb": "1.12", "prefect": "3.9"}


def are_tested(*libraries: str) -> bool:
    """With any other version, a refresh goes the slower way that the library documents."""
    return all(version(name).split(".")[:2] == TESTED[name].split(".") for name in libraries)
