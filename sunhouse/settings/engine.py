"""`[engine]`: what a build may use. These never change a result."""

from pydantic import Field

from sunhouse.memory import default_memory_limit
from sunhouse.settings.section import Section


class Engine(Section):
    """Limits on a build."""

    memory_limit: str | None = Field(default=None, pattern=r"(?i)^\d+(\.\d+)? ?[KMGT]i?B$")
    """DuckDB's memory, such as "4GB"; beyond it, work spills to disk. Else 80% of the machine's,
    or less under a container's or a process's limit."""
    threads: int | None = Field(default=None, ge=1)
    """Threads for reading files and for SQL. Else one for each core."""
    batch_rows: int = Field(default=4_000_000, ge=1)
    """Sites are built in batches of about this many rows."""

    def within_limits(self) -> "Engine":
        """These settings, with a `memory_limit` wherever this process needs one."""
        return self.model_copy(update={"memory_limit": self.memory_limit or default_memory_limit()})
