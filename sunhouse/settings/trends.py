"""`[trends]`: climatology, trends and breaks."""

from sunhouse.settings.section import Section


class Trends(Section):
    """Climatology, trends and breaks."""
