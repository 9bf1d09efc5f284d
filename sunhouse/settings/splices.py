"""`[[splices]]` and `[splicing]`: joining two records into one."""

from datetime import date

from sunhouse.settings.section import Name, Product, Section


class Splice(Section):
    """Maps one record onto another, and merges them."""

    name: Product
    """The merged record's product name."""
    source: Name
    """The product to be mapped; the result is `<source>_mapped`."""
    reference: Name
    """The product to map it onto."""
    train: tuple[date, date] | None = None
    """The first and last day to learn from. Else the whole overlap."""
    sites: list[Name] | None = None
    """Else every site or cell that has both products."""


class Splicing(Section):
    """Thresholds shared by all splices."""


def check_splices(splices: list[Splice]) -> list[Splice]:
    """Checks that span entries."""
    return splices
