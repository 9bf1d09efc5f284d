"""Slow rows are shared among processes. Each case runs as dbt's process does, with no script."""

import json
import subprocess
import sys
import time

import psutil
import pytest

ROWS = """
import os, time

def row(k, seconds=0.0, fails=False, parent=None):
    until = time.thread_time() + seconds
    while time.thread_time() < until:
        pass
    if fails:
        raise ValueError(f"row {k}")
    if parent and parent != os.getpid():
        os._exit(1)
    return k, os.getpid()
"""
PROGRAM = """
import json, os, rows
from sunhouse.udfs.spreading import allow_processes, spread
allow_processes(2)
given = [(0, {seconds}), *[(k, 0, {more}) for k in range(1, 11)]]
print(json.dumps(spread(rows.row, given)), flush=True)
os._exit(0)
"""


@pytest.fixture
def run(tmp_path):
    (tmp_path / "rows.py").write_text(ROWS)

    def run(seconds=0.1, more="", as_script=False):
        program = PROGRAM.format(seconds=seconds, more=more)
        (tmp_path / "script.py").write_text(program)
        command = [sys.executable, *(["script.py"] if as_script else ["-c", program])]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=120)

    return run


def processes(done):
    order, ids = zip(*json.loads(done.stdout), strict=True)
    assert order == tuple(range(11))
    return set(ids)


def is_alive(process_id):
    try:
        return psutil.Process(process_id).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_slow_rows_are_shared_in_order_and_no_process_outlives_its_parent(run):
    ids = processes(run())
    assert len(ids) == 2
    deadline = time.monotonic() + 30
    while any(map(is_alive, ids)):
        assert time.monotonic() < deadline
        time.sleep(0.05)


@pytest.mark.parametrize(
    "case",
    [{"seconds": 0}, {"as_script": True}, {"more": "False, os.getpid()"}],
    ids=["quick rows", "under a script", "the other process dies"],
)
def test_one_process_does_all(run, case):
    assert len(processes(run(**case))) == 1


def test_an_error_in_another_process_is_raised(run):
    done = run(more="k == 10")
    assert done.returncode == 1
    assert "ValueError: row 10" in done.stderr
