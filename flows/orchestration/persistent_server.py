"""A whole Prefect server on loopback, with its scheduler and UI, that keeps its history."""

import os
import socket
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from sunhouse.child import child_process, parent_messages
from sunhouse.errors import SunhouseError
from sunhouse.flows.orchestration.temporary_server import OFFLINE


@contextmanager
def persistent_server(folder: Path, port: int) -> Iterator[str]:
    """Yields the address of its API. Port 0 takes any that is free."""
    folder.mkdir(parents=True, exist_ok=True)
    own = {
        "PREFECT_HOME": str(folder),
        "PREFECT_UI_STATIC_DIRECTORY": str(folder / "ui"),
        "PREFECT_UI_API_URL": "/api",
        "PREFECT_API_BLOCKS_REGISTER_ON_START": "false",
    }
    log = folder / "server.log"
    with child_process(
        __name__, [str(port)], folder, log, dict(os.environ) | OFFLINE | own
    ) as process:
        assert process.stdout
        if not (address := process.stdout.readline().strip()):
            last_words = log.read_text().strip().rpartition("\n")[2]
            raise SunhouseError(
                f"Prefect's server did not start: {last_words}. Try another --port."
            )
        yield address


def main() -> None:
    parent_messages()
    listener = socket.create_server(("127.0.0.1", int(sys.argv[1])))
    import uvicorn
    from prefect.server.api.server import create_app

    class Server(uvicorn.Server):
        async def startup(self, sockets: list[socket.socket] | None = None) -> None:
            await super().startup(sockets)
            if self.started:
                print(f"http://127.0.0.1:{listener.getsockname()[1]}/api", flush=True)
                os.dup2(2, 1)

    Server(uvicorn.Config(create_app(final=True), log_level="warning")).run([listener])
