"""`sunhouse lineage`: from a published column back to the raw tables."""
