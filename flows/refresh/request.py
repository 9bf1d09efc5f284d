"""What a refresh is asked, and what it answers."""

from collections.abc import Callable
from dataclasses import dataclass

Progress = Callable[[str, int, int], None]
"""Called with a stage's name, the steps done and the steps in all."""

REFUSALS = "select message from raw.files where status = 'refused' and is_in_inbox order by path"


@dataclass(frozen=True)
class Refresh:
    """What a refresh did."""

    is_published: bool
    """False if nothing had changed."""
    refused: tuple[str, ...] = ()
    """Why each refused file in the inbox was refused."""
    n_files_read: int = 0
    notices: tuple[str, ...] = ()

    @property
    def exit_status(self) -> int:
        return 3 if self.refused else 0


@dataclass(frozen=True)
class Request:
    """What the caller asked of a refresh."""

    full: bool = False
    select: str | None = None
    scheduler: str | None = None
    forget: tuple[str, ...] = ()
    dbt: tuple[str, ...] = ()
    """A dbt command to run in place of the usual build."""

    @property
    def selector(self) -> str | None:
        """What was to be built, for the record."""
        return " ".join(["dbt", *self.dbt]) if self.dbt else self.select
