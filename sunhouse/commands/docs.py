"""`sunhouse docs`."""

from contextlib import suppress
from functools import partial
from typing import Annotated

import typer

from sunhouse.commands import HERE, WorkspaceOption
from sunhouse.errors import UsageError
from sunhouse.workspace import Workspace


def command(
    port: Annotated[int, typer.Option(min=0, max=65535, help="On 127.0.0.1; 0 takes any.")] = 8080,
    serve: Annotated[bool, typer.Option(help="Serve the site once it is built.")] = True,
    workspace: WorkspaceOption = HERE,
) -> None:
    """Build dbt's documentation of every model, and serve it on this machine."""
    from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

    from sunhouse.flows.dbt.catalogue import build_docs

    site = build_docs(Workspace.at(workspace))
    print(f"Built {site}.")
    if not serve:
        return
    try:
        server = ThreadingHTTPServer(
            ("127.0.0.1", port), partial(SimpleHTTPRequestHandler, directory=site)
        )
    except OSError as error:
        raise UsageError(
            f"cannot listen on port {port} ({error.strerror}). Try another --port."
        ) from None
    print(f"Serving http://127.0.0.1:{server.server_port}/ until Ctrl-C.", flush=True)
    with server, suppress(KeyboardInterrupt):
        server.serve_forever()
