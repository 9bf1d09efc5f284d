"""`[checks]`: the clock, shading and units checks, which warn and never flag."""

from sunhouse.settings.section import Section


class Checks(Section):
    """Checks that warn."""
