"""`sunhouse inspect`: how a file would be read, and the settings that it needs."""
