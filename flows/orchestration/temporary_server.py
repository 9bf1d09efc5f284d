"""Prefect's temporary server, for a refresh that has no other: on loopback, quiet and offline.

Prefect can start it too, but later, more slowly, and as a process that outlives a killed refresh.
"""

import gc
import os
import socket
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from sunhouse.child import child_process, parent_messages
from sunhouse.errors import SunhouseError

OFFLINE = {"PREFECT_SERVER_ANALYTICS_ENABLED": "false", "DO_NOT_TRACK": "1"}
_SETTINGS = {
    "PREFECT_UI_ENABLED": "false",
    "PREFECT_API_BLOCKS_REGISTER_ON_START": "false",
    "PREFECT_API_DATABASE_MIGRATE_ON_START": "false",
    "PREFECT_LOGGING_LEVEL": "ERROR",
}


@contextmanager
def temporary_server(folder: Path) -> Iterator[Callable[[], str]]:
    """Start a server with its files in `folder`. Yields a function that waits for its address."""
    folder.mkdir(parents=True, exist_ok=True)
    inherited = {k: v for k, v in os.environ.items() if not k.startswith("PREFECT_")}
    environment = inherited | OFFLINE | _SETTINGS | {"PREFECT_HOME": str(folder)}
    log = folder / "server.log"
    with child_process(__name__, [], folder, log, environment) as process:

        def address() -> str:
            assert process.stdout
            if not (line := process.stdout.readline()):
                last_words = log.read_text().strip().rpartition("\n")[2]
                raise SunhouseError(f"Prefect's temporary server did not start: {last_words}")
            return line.strip()

        yield address


def main() -> None:
    parent_messages()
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
