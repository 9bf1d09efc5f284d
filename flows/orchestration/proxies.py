"""Proxies in the environment that the HTTP client cannot use, such as SOCKS 4."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

from sunhouse.errors import UsageError

_VARIABLES = ("http_proxy", "https_proxy", "all_proxy")


def _unusable() -> dict[str, str]:
    """httpx sets up every proxy as it makes a client, and fails even on one that it is to skip."""
    named = {k: v for k, v in os.environ.items() if k.lower() in _VARIABLES and "://" in v}
    return {name: address for name, address in named.items() if not _is_usable(address)}


def _is_usable(address: str) -> bool:
    import httpx

    try:
        httpx.HTTPTransport(proxy=address, verify=False).close()  # It connects to nothing.
    except (ImportError, ValueError, httpx.InvalidURL):
        return False
    return True


def check_proxies() -> None:
    """For work that goes online, which must not slip past a proxy."""
    if names := sorted(_unusable()):
        raise UsageError(
            f"{names[0]} names a proxy that Sunhouse cannot use. Give it an address that starts "
            "with http://, https:// or socks5://, or unset it."
        )


@contextmanager
def unusable_proxies_hidden() -> Iterator[None]:
    """For work that stays on this machine."""
    hidden = _unusable()
    for name in hidden:
        del os.environ[name]
    try:
        yield
    finally:
        os.environ.update(hidden)
