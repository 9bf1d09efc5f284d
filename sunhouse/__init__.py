"""Sunhouse: a solar-radiation warehouse."""
