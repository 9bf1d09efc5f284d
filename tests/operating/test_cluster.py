"""A real Dask scheduler and two workers, on loopback."""

import json
import shutil
import subprocess
import sys
import threading
import time
from contextlib import ExitStack

import psutil
import pytest

from support import small
from support.workspaces import Built, assert_same_tables, environment_with

pytestmark = pytest.mark.xdist_group("cluster")


@pytest.fixture
def cluster(tmp_path):
    listing = tmp_path / "scheduler.json"
    common = [
        "--scheduler-file",
        listing,
        "--host",
        "127.0.0.1",
        "--no-dashboard",
        "--dashboard-address",
        "127.0.0.1:0",
    ]
    worker = ["worker", *common, "--nthreads", "1", "--no-nanny", "--local-directory", tmp_path]
    with ExitStack() as stack:
        processes = []
        for arguments in (["scheduler", *common, "--port", "0"], worker, worker):
            command = [sys.executable, "-m", "dask", *arguments]
            process = subprocess.Popen(
                command,
                stderr=subprocess.DEVNULL,
                cwd=tmp_path,
                env=environment_with(DO_NOT_TRACK="1"),
            )
            processes.append(stack.enter_context(process))
            stack.callback(process.kill)
        while not listing.exists() or not listing.read_text():
            assert processes[0].poll() is None
            time.sleep(0.1)
        yield json.loads(listing.read_text())["address"], processes[1:]


def test_a_cluster_builds_the_same_even_if_a_worker_is_killed(tmp_path, refresh, cluster):
    address, workers = cluster
    alone = small.write(tmp_path / "alone")
    together = shutil.copytree(alone, tmp_path / "together")
    assert refresh(alone).returncode == 0
    killed, is_over = [], threading.Event()

    def kill_one_while_it_builds_sites():
        while not killed and not is_over.wait(0.05):
            if (together / ".sunhouse/build/exchange/given/grid_images.parquet").exists():
                killed.extend([w for w in workers if psutil.Process(w.pid).children()][:1])
        for worker in killed:
            worker.kill()

    killer = threading.Thread(target=kill_one_while_it_builds_sites)
    killer.start()
    done = refresh(together, "refresh", "--scheduler", address)
    is_over.set()
    killer.join()
    assert done.returncode == 0, done.stderr
    assert killed
    assert_same_tables(Built(alone), Built(together))
    for folder, was_built_here in ((alone, True), (together, False)):
        [executed] = folder.glob(".sunhouse/dbt/project/target/run/**/int_samples_tested.sql")
        assert ("set variable batch =" in executed.read_text()) == was_built_here
