"""Sunhouse: a solar-radiation warehouse. Raw files in, one DuckDB file out."""

from sunhouse.errors import SunhouseError, UsageError
from sunhouse.refreshing import Refresh, refresh
from sunhouse.warehouse import connect

__all__ = ["Refresh", "SunhouseError", "UsageError", "connect", "refresh"]
