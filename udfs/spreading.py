"""Spreads a function's slow rows over processes. Threads would only queue for Python's lock."""

import multiprocessing
import os
import sys
import threading
import time
from collections.abc import Callable, Iterable
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from functools import cache
from itertools import starmap
from typing import Any, TypeVar

import numpy as np

from sunhouse.memory import keep_freed_memory

_Result = TypeVar("_Result")
_WORTH_SPREADING_S = 0.8
_MOST_PROCESSES = 4
_n_processes = 1


def allow_processes(n_cores: int) -> None:
    """Not under a script, which each new process would run again."""
    global _n_processes
    if not hasattr(sys.modules["__main__"], "__file__"):
        _n_processes = min(n_cores, _MOST_PROCESSES)


def spread(function: Callable[..., _Result], rows: Iterable[tuple[Any, ...]]) -> list[_Result]:
    """`function` of each row, in order. The first row's time tells if the rest are worth it."""
    given, started = list(rows), time.thread_time()
    done, rest = _each(function, given[:1]), given[1:]
    n = min(_n_processes, len(rest))
    if n < 2 or (time.thread_time() - started) * len(rest) < _WORTH_SPREADING_S:
        return done + _each(function, rest)
    own, *lent = (rest[len(rest) * k // n : len(rest) * (k + 1) // n] for k in range(n))
    try:
        futures = [_pool().submit(_each, function, share) for share in lent]
        return done + _each(function, own) + [row for future in futures for row in future.result()]
    except (BrokenExecutor, NotImplementedError, OSError):  # One died, or the system allows none.
        return done + _each(function, rest)


def _each(function: Callable[..., _Result], rows: list[tuple[Any, ...]]) -> list[_Result]:
    with np.errstate(all="ignore"):
        return list(starmap(function, rows))


@cache
def _pool() -> ProcessPoolExecutor:
    return ProcessPoolExecutor(_n_processes - 1, multiprocessing.get_context("spawn"), _prepare)


def _prepare() -> None:
    def end_with_parent() -> None:
        parent = multiprocessing.parent_process()
        assert parent
        parent.join()
        os._exit(1)

    threading.Thread(target=end_with_parent, daemon=True).start()
    keep_freed_memory()
