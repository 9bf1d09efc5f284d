"""What a refresh does to the processes around it."""

import os
import socket
import subprocess
import sys
import urllib.request
from concurrent.futures import ThreadPoolExecutor

import httpx
import pytest

from sunhouse import UsageError, child
from sunhouse.flows import orchestration
from sunhouse.flows.services.fetching import client_for

PROXY = "http://proxy.invalid:3128"


@pytest.fixture
def system(monkeypatch):
    """Proxies as macOS and Windows find them: the system's, unless any variable names one."""
    proxies = {}
    monkeypatch.setattr(os, "environ", {})
    monkeypatch.setattr(
        orchestration, "getproxies", lambda: urllib.request.getproxies_environment() or {**proxies}
    )
    return proxies


def test_the_systems_proxy_stays_in_force_for_all_but_loopback(system):
    system["https"] = PROXY
    orchestration.stay_offline()
    assert orchestration.getproxies() == {"https": PROXY, "no": "127.0.0.1"}


def test_the_users_exemptions_are_kept(system):
    os.environ.update(HTTP_PROXY=PROXY, NO_PROXY="intranet")
    for _ in range(2):
        orchestration.stay_offline()
        assert orchestration.getproxies() == {"http": PROXY, "no": "intranet,127.0.0.1"}


def test_without_a_proxy_none_of_its_variables_is_set(system):
    orchestration.stay_offline()
    assert orchestration.getproxies() == {}


@pytest.fixture
def proxy(monkeypatch):
    """A port that takes connections and never answers."""
    for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("no_proxy", "intranet")
    with socket.create_server(("127.0.0.1", 0)) as listener:
        listener.settimeout(0.1)
        yield listener


@pytest.mark.parametrize("scheme", ["socks5", "socks5h", "socks", "socks4", "http"])
def test_offline_work_passes_any_proxy_by(proxy, prefect_url, monkeypatch, tmp_path, scheme):
    address = f"{scheme}://127.0.0.1:{proxy.getsockname()[1]}"
    monkeypatch.setenv("all_proxy", address)
    monkeypatch.setenv("PREFECT_API_URL", prefect_url)
    with orchestration.orchestrated(tmp_path, is_offline=True):  # It asks the server's health.
        pass
    assert orchestration.getproxies()["all"] == address
    with pytest.raises(TimeoutError):
        proxy.accept()


def test_a_download_goes_by_a_socks_proxy(proxy, monkeypatch):
    port = proxy.getsockname()[1]
    monkeypatch.setenv("all_proxy", f"socks5://127.0.0.1:{port}")
    url = f"http://127.0.0.1:{port}/file"
    with client_for(url) as client, ThreadPoolExecutor(1) as pool:
        asked = pool.submit(client.get, url)
        proxy.settimeout(60)
        with proxy.accept()[0] as connection:
            assert connection.recv(16) == b"\x05\x01\x00"  # Version 5, with no password.
            connection.sendall(b"\x05\xff")
        assert isinstance(asked.exception(), httpx.ProxyError)


def test_online_work_names_a_proxy_that_it_cannot_use(proxy, prefect_url, monkeypatch, tmp_path):
    monkeypatch.setenv("all_proxy", f"socks4://127.0.0.1:{proxy.getsockname()[1]}")
    monkeypatch.setenv("PREFECT_API_URL", prefect_url)
    with (
        pytest.raises(UsageError, match=r"all_proxy .* socks5://"),
        orchestration.orchestrated(tmp_path),
    ):
        pass


def test_a_child_leaves_standard_input_free_and_ends_with_its_parent(tmp_path):
    (tmp_path / "echo.py").write_text(
        "import sys, time\n"
        "from sunhouse.child import parent_messages\n"
        "def main():\n"
        "    print(parent_messages().get().strip(), repr(sys.stdin.read()), flush=True)\n"
        "    time.sleep(600)\n"
    )
    environment = os.environ | {"PYTHONPATH": str(tmp_path)}
    with child.child_process("echo", [], tmp_path, tmp_path / "log", environment) as process:
        print("hello", file=process.stdin, flush=True)
        assert process.stdout.readline() == "hello ''\n"
        process.stdin.close()
        assert process.wait(60) == 1


def test_no_connection_draws_a_progress_bar(tmp_path):
    """DuckDB turns it on wherever it is imported before `__main__` has a file, as under `-c`."""
    script = (
        "import sys, duckdb, sunhouse\n"
        "from sunhouse.flows.storage.draft import make_draft, open_draft\n"
        "from sunhouse.workspace import Workspace\n"
        "make_draft(own := Workspace.at(sys.argv[1]))\n"
        "own.draft.rename(own.warehouse)\n"
        "for c in (duckdb.connect(), sunhouse.connect(own.root), open_draft(own)):\n"
        "    print(*c.execute(\"select current_setting('enable_progress_bar')\").fetchall()[0])"
    )
    (tmp_path / "inbox").mkdir()
    done = subprocess.run([sys.executable, "-c", script, tmp_path], capture_output=True, text=True)
    assert done.stdout.split() == ["True", "False", "False"], done.stderr
