"""Constants and concepts, as CSV files that dbt loads and Python reads."""

import csv
from functools import cache
from pathlib import Path


@cache
def seed_rows(name: str) -> list[dict[str, str]]:
    """A seed's rows, as text."""
    with Path(__file__).with_name(f"{name}.csv").open(encoding="utf-8", newline="") as stream:
        return list(csv.DictReader(stream))
