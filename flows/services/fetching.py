"""Fetches one request into the inbox: whole, readable and not an error page, or not at all."""

import filecmp
import logging
import os
import re
import shutil
import tempfile
import time
from contextlib import suppress
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from pathlib import Path
from typing import Literal
from urllib.parse import quote, quote_plus

import httpx

from sunhouse.errors import SunhouseError, UsageError
from sunhouse.files import written_whole
from sunhouse.flows.readers.intake import MAX_UNPACKED_BYTES
from sunhouse.flows.reading import read_file
from sunhouse.flows.services.requests import Request
from sunhouse.workspace import Workspace

N_ATTEMPTS = 4
FIRST_PAUSE_S = 1.0
LONGEST_PAUSE_S = 300
_PASSING = (408, 429, 500, 502, 503, 504)
_NOTHING_THERE = ("holds no values", "holds no complete rows", "it is empty")


class ServiceDown(SunhouseError):
    """Further requests to the service would fail too."""


class _TryAgain(Exception):
    def __init__(self, cause: str, pause_s: float | None = None) -> None:
        super().__init__(cause)
        self.pause_s = pause_s


def secrets_of(request: Request) -> dict[str, str]:
    """The keys that the request needs, by the name of their variable."""
    names = [*request.secret_parameters.values(), *request.secret_headers.values()]
    if absent := [name for name in names if not os.environ.get(name, "").strip()]:
        raise UsageError(f"set {' and '.join(absent)} in the environment.")
    return {name: os.environ[name].strip() for name in names}


def _without(secrets: dict[str, str], text: str) -> str:
    """Services quote the request in their errors."""
    for name, secret in secrets.items():
        for spelling in (secret, quote(secret, safe=""), quote_plus(secret), repr(secret)[1:-1]):
            text = text.replace(spelling, f"<{name}>")
    return " ".join(re.sub(r"</?[a-z!][^>]*>", " ", text).split())[:300]


def _retry_after(response: httpx.Response) -> float | None:
    given = response.headers.get("Retry-After", "")
    with suppress(ValueError, TypeError):
        if given.isdigit():
            return float(given)
        return max(float((parsedate_to_datetime(given) - datetime.now(UTC)).total_seconds()), 0)
    return None


def _receive(client: httpx.Client, request: Request, secrets: dict[str, str], target: Path) -> bool:
    """False if the service has no such file."""
    hidden = {name: secrets[variable] for name, variable in request.secret_parameters.items()}
    headers = {name: secrets[variable] for name, variable in request.secret_headers.items()}
    try:
        # A redirect would carry a key in a header to wherever it points.
        with client.stream(
            "GET",
            request.url,
            params=request.parameters | hidden,
            headers=headers,
            follow_redirects=not headers,
        ) as response:
            status = response.status_code
            if status == 404 and not request.parameters:
                return False
            if status != 200:
                words = next(response.iter_text(20_000), "")
                cause = f"the service answered {status}: {_without(secrets, words)}".rstrip(": ")
                if status in _PASSING:
                    raise _TryAgain(cause, _retry_after(response))
                raise (ServiceDown if status in (401, 403) else SunhouseError)(cause)
            with target.open("wb") as stream:
                for chunk in response.iter_bytes():
                    if stream.write(chunk) and stream.tell() > MAX_UNPACKED_BYTES:
                        raise SunhouseError(f"the reply is over {MAX_UNPACKED_BYTES:,} bytes")
    except httpx.HTTPError as error:
        raise _TryAgain(f"the transfer failed: {_without(secrets, str(error))}") from None
    return True


def fetch(
    client: httpx.Client, request: Request, workspace: Workspace
) -> Literal["fetched", "absent"]:
    logging.getLogger("httpx").setLevel(logging.WARNING)  # It would log addresses, keys and all.
    secrets, target = secrets_of(request), workspace.inbox / "downloads" / request.path
    workspace.build.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=workspace.build) as folder:
        received = Path(folder, target.name)
        for attempt in range(1, N_ATTEMPTS + 1):
            try:
                if not _receive(client, request, secrets, received):
                    return "absent"
                break
            except _TryAgain as failure:
                pause = (
                    failure.pause_s
                    if failure.pause_s is not None
                    else FIRST_PAUSE_S * 3 ** (attempt - 1)
                )
                if attempt == N_ATTEMPTS or pause > LONGEST_PAUSE_S:
                    raise ServiceDown(f"{failure}. Try again later") from None
                time.sleep(pause)
        if refusal := read_file(received, "the reply", [], 0, Path(folder, "rows")).refusal:
            if any(words in refusal for words in _NOTHING_THERE):
                return "absent"
            with received.open("rb") as stream:
                start = stream.read(20_000).decode(errors="replace")
            raise SunhouseError(f"the reply is not data: {_without(secrets, start)}")
        if not (target.exists() and filecmp.cmp(received, target, shallow=False)):
            with written_whole(target) as part:
                shutil.move(received, part)
    return "fetched"
