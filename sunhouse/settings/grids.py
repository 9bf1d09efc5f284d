"""`[grid]` and `[resource]`: gridded data and resource statistics."""

from sunhouse.settings.section import Section


class Grid(Section):
    """Filtering, filling and aggregating grids."""


class Resource(Section):
    """Resource statistics."""
