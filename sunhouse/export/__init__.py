"""Writes what the warehouse holds in the formats of other tools."""
