"""`[correction]`: correcting a satellite with ground data."""

from sunhouse.settings.section import Section


class Correction(Section):
    """Which correction is fitted and applied."""
