"""Prefect flows, and the readers that feed them. They orchestrate and hold no science."""
