"""The refresh flow, and what starts it, records it and spreads it over a cluster."""
