"""`[[downloads]]`: what to fetch from public services."""

from sunhouse.settings.section import Section


class Download(Section):
    """One standing request to a service."""
