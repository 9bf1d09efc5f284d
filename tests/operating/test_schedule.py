import re
import subprocess
import time

import httpx
import psutil
import pytest

from support import small
from support.workspaces import COMMAND, Built, environment_with

pytestmark = [pytest.mark.xdist_group("schedule"), pytest.mark.builds]


def listed(address, what, conditions=None):
    url = f"{address}/api/{what}/filter"
    return httpx.post(url, json=conditions, trust_env=False, timeout=60).json()


def completed_tasks(address):
    runs = listed(address, "task_runs", {"sort": "EXPECTED_START_TIME_ASC"})
    return {
        re.sub(r"-[0-9a-f]{3}$", "", run["name"]): run["id"]
        for run in runs
        if run["state_type"] == "COMPLETED"
    }


def test_a_scheduled_run_on_a_real_server_picks_up_a_new_file(tmp_path):
    small.write_settings(tmp_path)
    command = [*COMMAND, "serve", "--cron", "* * * * * */5", "--port", "0", "-w", tmp_path]
    quick = {
        "PREFECT_SERVER_SERVICES_SCHEDULER_MAX_RUNS": "3",
        "PREFECT_RUNNER_POLL_FREQUENCY": "2",
        "PREFECT_HOME": str(tmp_path / "home"),
    }
    log = tmp_path / "log"
    with (
        log.open("w") as errors,
        subprocess.Popen(
            command, stdout=subprocess.PIPE, stderr=errors, text=True, env=environment_with(**quick)
        ) as serving,
    ):
        try:
            address = serving.stdout.readline().split()[-1]
            assert address.startswith("http://127.0.0.1:")
            small.write_pairs(tmp_path, "a", 0, seed=0)
            deadline, artifacts = time.monotonic() + 300, []
            while not artifacts and time.monotonic() < deadline and serving.poll() is None:
                time.sleep(1)
                artifacts = listed(address, "artifacts")
            assert artifacts, log.read_text()
            assert "satellite reads" in artifacts[-1]["data"]
            stages = {"read-files", "load-raw-tables", "dbt quality", "dbt tests", "publish"}
            while not stages <= (tasks := completed_tasks(address)).keys():
                assert time.monotonic() < deadline, sorted(tasks)
                time.sleep(1)
            for name, words in (("read-files", "inbox/a_0.csv"), ("dbt tests", ": pass in ")):
                of_task = {"logs": {"task_run_id": {"any_": [tasks[name]]}}}
                assert any(words in line["message"] for line in listed(address, "logs", of_task))
        finally:
            for process in [*psutil.Process(serving.pid).children(recursive=True), serving]:
                process.kill()
    assert Built(tmp_path).column("select path from files") == ["a_0.csv"]
    assert (tmp_path / "report" / "index.html").exists()
    assert (tmp_path / ".sunhouse" / "prefect" / "prefect.db").exists()
