"""The physics, as SQL functions."""
