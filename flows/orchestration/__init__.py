"""Gives a flow its Prefect server: the one in PREFECT_API_URL, or else a temporary one."""

import logging
import os
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from importlib import import_module
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit
from urllib.request import getproxies

from sunhouse.errors import SunhouseError
from sunhouse.flows.orchestration.proxies import check_proxies, unusable_proxies_hidden
from sunhouse.flows.orchestration.temporary_server import OFFLINE, lasting_server

_LOOPBACK = ("127.0.0.1", "localhost")


def stay_offline() -> None:
    """No usage data, and no proxy between Prefect and a server on this machine."""
    for name, value in OFFLINE.items():
        os.environ.setdefault(name, value)
    proxies = getproxies()
    exempt = proxies.pop("no", "")
    if proxies and "127.0.0.1" not in exempt and exempt != "*":
        # On macOS and Windows, any such variable hides the system's proxies; so state them too.
        for scheme, address in proxies.items():
            os.environ.setdefault(f"{scheme}_proxy", address)
        os.environ["no_proxy"] = f"{exempt},127.0.0.1".lstrip(",")


def _check_reachable(address: str) -> None:
    from prefect.client.orchestration import get_client

    with get_client(sync_client=True) as client:
        if error := client.api_healthcheck():
            raise SunhouseError(
                f"no Prefect server answers at {address} ({error}). Start it, or unset "
                "PREFECT_API_URL to use a temporary one."
            )


@contextmanager
def _quiet_console() -> Iterator[None]:
    """Sunhouse words its own errors. Prefect's log still goes to a server that keeps one."""
    loggers = (logging.getLogger(), logging.getLogger("prefect"))
    consoles = [h for logger in loggers for h in logger.handlers if "prefect" in type(h).__module__]
    levels = [handler.level for handler in consoles]
    for handler in consoles:
        handler.setLevel(logging.CRITICAL + 1)
    try:
        yield
    finally:
        for handler, level in zip(consoles, levels, strict=True):
            handler.setLevel(level)


def start_server(folder: Path) -> Callable[[], str] | None:
    """Set a temporary server going if one is needed, so that it starts while flows are imported."""
    stay_offline()
    return None if os.environ.get("PREFECT_API_URL") else lasting_server(folder)


@contextmanager
def orchestrated(folder: Path, is_quiet: bool = True, is_offline: bool = False) -> Iterator[None]:
    """Flows may run within this. A temporary server logs its start in `folder`.

    `is_offline` says that they speak to nothing but the server.
    """
    address, given = start_server(folder), os.environ.get("PREFECT_API_URL")
    with ExitStack() as stack:
        if is_offline and (address or urlsplit(given or "").hostname in _LOOPBACK):
            stack.enter_context(unusable_proxies_hidden())
        check_proxies()
        from prefect import settings
        from prefect.logging.configuration import ensure_logging_setup

        import_module("prefect.flow_engine")
        ensure_logging_setup()
        if is_quiet:
            stack.enter_context(_quiet_console())
        changes: dict[Any, object] = {settings.PREFECT_API_URL: given}
        if address:
            changes = {
                settings.PREFECT_API_URL: address(),
                settings.PREFECT_LOGGING_TO_API_ENABLED: False,
            }
        stack.enter_context(settings.temporary_settings(changes))
        if given:
            _check_reachable(given)
        yield
