"""Prefect's temporary server, for a refresh that has no other: on loopback, quiet and offline.

Prefect can start it too, but later, more slowly, and as a process that outlives a killed refresh.
Ours is put together from Prefect's internals. With a version that we have not tested, or if that
fails, the same child process runs `prefect server start` instead.
"""

import atexit
import gc
import os
import runpy
import socket
import sqlite3
import subprocess
import sys
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from functools import cache
from pathlib import Path

from sunhouse.child import child_process, parent_messages
from sunhouse.errors import SunhouseError
from sunhouse.libraries import are_tested

OFFLINE = {"PREFECT_SERVER_ANALYTICS_ENABLED": "false", "DO_NOT_TRACK": "1"}
_DATABASE = "file::memory:?cache=shared"
_SETTINGS = {
    "PREFECT_SERVER_DATABASE_CONNECTION_URL": f"sqlite+aiosqlite:///{_DATABASE}&uri=true",
    "PREFECT_UI_ENABLED": "false",
    "PREFECT_API_BLOCKS_REGISTER_ON_START": "false",
    "PREFECT_LOGGING_LEVEL": "ERROR",
}


_LASTING: dict[int, tuple["subprocess.Popen[str]", Callable[[], str]]] = {}
_UNTIL_EXIT = ExitStack()
atexit.register(_UNTIL_EXIT.close)


@contextmanager
def temporary_server(folder: Path) -> Iterator[Callable[[], str]]:
    """Start a server with its log in `folder`. Yields a function that waits for its address."""
    with ExitStack() as stack:
        yield _start(folder, stack)[1]


def lasting_server(folder: Path) -> Callable[[], str]:
    """As `temporary_server`, but one for all of this process's flows, and it ends with it.

    Prefect's client sends its last events as the process ends, and would wait for a lost server.
    """
    own = os.getpid()
    if own not in _LASTING or _LASTING[own][0].poll() is not None:
        _LASTING[own] = _start(folder, _UNTIL_EXIT)
    return _LASTING[own][1]


def _start(folder: Path, stack: ExitStack) -> tuple["subprocess.Popen[str]", Callable[[], str]]:
    folder.mkdir(parents=True, exist_ok=True)
    inherited = {k: v for k, v in os.environ.items() if not k.startswith("PREFECT_")}
    environment = inherited | OFFLINE | _SETTINGS | {"PREFECT_HOME": str(folder)}
    log = folder / "server.log"
    # It runs outside the workspace, so as to keep no hold on it.
    process = stack.enter_context(child_process(__name__, [], Path(sys.prefix), log, environment))

    @cache
    def address() -> str:
        assert process.stdout
        if not (line := process.stdout.readline()):
            last_words = log.read_text().strip().rpartition("\n")[2]
            raise SunhouseError(f"Prefect's temporary server did not start: {last_words}")
        return line.strip()

    return process, address


def main() -> None:
    parent_messages()
    with closing(sqlite3.connect(_DATABASE, uri=True)):  # It lasts while any connection does.
        if are_tested("prefect"):
            try:
                _serve_quickly()
                return
            except Exception:
                traceback.print_exc()
    gc.enable()
    _serve_plainly()


def _serve_plainly() -> None:
    import httpx

    with socket.create_server(("127.0.0.1", 0)) as spare:
        port = spare.getsockname()[1]
    address, parent = f"http://127.0.0.1:{port}/api", os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)  # Prefect's banner is not for the parent.

    def announce() -> None:
        while True:
            with suppress(httpx.HTTPError):
                httpx.get(f"{address}/health", trust_env=False).raise_for_status()
                return print(address, file=parent, flush=True)
            time.sleep(0.2)

    threading.Thread(target=announce, daemon=True).start()
    sys.argv = ["prefect", "server", "start", "--no-services", "--host=127.0.0.1", f"--port={port}"]
    with closing(sqlite3.connect(_DATABASE, uri=True)):
        runpy.run_module("prefect", run_name="__main__")


def _serve_quickly() -> None:
    gc.disable()  # Importing makes many objects and no garbage.
    import asyncio

    import uvicorn
    from prefect.server.api.server import create_app
    from prefect.server.database import provide_database_interface
    from sqlalchemy.schema import CreateIndex, CreateTable

    async def run() -> None:
        # Making the tables outright saves replaying years of migrations on an empty database.
        database = provide_database_interface()
        async with (await database.engine()).begin() as connection:
            for table in database.Base.metadata.tables.values():
                await connection.execute(CreateTable(table))
                for index in (index for index in table.indexes if index.unique):
                    await connection.execute(CreateIndex(index, if_not_exists=True))
        # No lifespan: it only starts background services, which a single run does not need.
        app = create_app(ephemeral=True, final=True)
        server = uvicorn.Server(uvicorn.Config(app, lifespan="off", log_level="error"))
        listener = socket.create_server(("127.0.0.1", 0))
        print(f"http://127.0.0.1:{listener.getsockname()[1]}/api", flush=True)
        gc.freeze()
        gc.enable()
        await server.serve([listener])

    asyncio.run(run())
