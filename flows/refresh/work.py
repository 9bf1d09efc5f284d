"""What the tasks of one refresh share."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from datetime import datetime

from sunhouse.flows.dbt import Dbt
from sunhouse.flows.refresh.request import Progress, Request
from sunhouse.inputs import InboxFile
from sunhouse.settings import Settings
from sunhouse.workspace import Workspace


@dataclass
class Work:
    """It holds a live process, which Prefect could not pass around as a parameter."""

    workspace: Workspace
    settings: Settings
    inbox: list[InboxFile]
    inputs_key: str
    request: Request
    dbt: Dbt
    progress: Progress
    started: datetime


_CURRENT: ContextVar[Work] = ContextVar("work")


def current_work() -> Work:
    return _CURRENT.get()


@contextmanager
def working_on(work: Work) -> Iterator[None]:
    token = _CURRENT.set(work)
    try:
        yield
    finally:
        _CURRENT.reset(token)
