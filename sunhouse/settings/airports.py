"""`[meyers_dale]`: radiation from airport reports."""

from sunhouse.settings.section import Section


class MeyersDale(Section):
    """The Meyers-Dale model."""
