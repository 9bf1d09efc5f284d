"""`[engine]`: what a build may use. These never change a result."""

from pydantic import Field

from sunhouse.settings.section import Section


class Engine(Section):
    """Limits on a build."""

    memory_limit: str | None = Field(default=None, pattern=r"(?i)^\d+(\.\d+)? ?[KMGT]i?B$")
    """DuckDB's memory, such as "4GB"; beyond it, work spills to disk. Else 80% of the machine's."""
    threads: int | None = Field(default=None, ge=1)
    """Threads for reading files and for SQL. Else one for each core."""
    batch_rows: int = Field(default=4_000_000, ge=1)
    """Sites are built in batches of about this many rows."""
