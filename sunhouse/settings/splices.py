"""`[[splices]]` and `[splicing]`: joining two records into one."""

from datetime import date
from itertools import combinations
from typing import Literal, Self

from pydantic import Field, model_validator

from sunhouse.settings.section import Name, Positive, Product, Section


class Splice(Section):
    """Maps one record onto another, and merges them."""

    name: Product
    """The merged record's product name."""
    source: Name
    """The product to be mapped; the result is `<source>_mapped`."""
    reference: Name
    """The product to map it onto."""
    method: Literal["quantile", "linear", "mos", "variance_ratio"] = "quantile"
    """How to map. The table `splice_scores` scores each on held-out years."""
    train: tuple[date, date] | None = None
    """The first and last day to learn from. Else the whole overlap."""
    sites: list[Name] | None = None
    """Else every site or cell that has both products."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if len({self.name, self.source, self.reference}) < 3:
            raise ValueError("name, source and reference must be three different products")
        if self.train and self.train[0] > self.train[1]:
            raise ValueError("train ends before it starts")
        return self


class Splicing(Section):
    """Thresholds shared by all splices."""

    min_pairs: int = Field(default=12, ge=3)
    """The fewest pairs for any mapping."""
    month_pairs: int = Field(default=30, ge=3)
    """The fewest pairs for a calendar month to have its own; else all months are pooled."""
    drift_pct: Positive = 2
    """Warn when the bias drifts significantly, by this share of the mean across the overlap."""


def check_splices(splices: list[Splice]) -> list[Splice]:
    """Checks that span entries. Clashes that depend on the data are found once it is loaded."""
    for first, second in combinations(splices, 2):
        shared = set(first.sites or second.sites or ()) & set(second.sites or first.sites or ())
        is_everywhere = first.sites is None and second.sites is None
        is_same = (first.source, first.reference) == (second.source, second.reference)
        if (shared or is_everywhere) and is_same:
            raise ValueError(
                f'"{first.name}" and "{second.name}" would both build {first.source}_mapped. '
                "Give them different sites"
            )
    return splices
