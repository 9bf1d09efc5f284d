"""Against a local server that stands in for every service."""

import gzip
import logging
import threading
import time
from datetime import date
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from itertools import pairwise
from urllib.parse import parse_qs, urlparse

import pytest

from sunhouse import UsageError
from sunhouse.flows.download import download_service
from sunhouse.flows.services import fetching
from sunhouse.flows.services.requests import requests_of
from sunhouse.settings.downloads import Download
from support import samples
from support.workspaces import cli

KEY = "s3cret/key+1"
POINT = {"latitude": 40, "longitude": -88}
GOOD = {
    "power": (POINT, "power_utc"),
    "nsrdb": (POINT, "psm_in_utc"),
    "cimis": ({"stations": [6]}, "cimis_json"),
    "surfrad": ({"stations": ["bon"]}, "surfrad"),
    "solrad": ({"stations": ["msn"]}, "solrad"),
    "ghcnh": ({"stations": ["USW00000001"]}, "ghcnh"),
    "ghcnd": ({"stations": ["USC00000001"]}, "ghcnd_csv"),
}


def reply(name):
    text = samples.EVERY[name][1].encode()
    return 200, {}, gzip.compress(text) if name == "ghcnd_csv" else text


@pytest.fixture
def server(monkeypatch):
    """Gives its `replies` in turn, and keeps what it was `asked`."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            self.server.asked.append((self.path, self.headers, time.monotonic()))
            status, headers, body = self.server.replies.pop(0)
            self.send_response(status)
            for name, value in ({"Content-Length": len(body)} | headers).items():
                self.send_header(name, value)
            self.end_headers()
            self.wfile.write(body)

        def log_message(self, *arguments):
            pass

    for name in ("NSRDB_API_KEY", "NSRDB_EMAIL", "CIMIS_API_KEY"):
        monkeypatch.setenv(name, KEY)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr(fetching, "FIRST_PAUSE_S", 0.01)
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as running:
        running.asked, running.replies, running.url = (
            [],
            [],
            f"http://127.0.0.1:{running.server_port}",
        )
        threading.Thread(target=running.serve_forever, args=[0.01]).start()
        yield running
        running.shutdown()


def fetched(folder, server, service, replies, end="2020-06-01"):
    server.replies += replies
    download = Download(
        service=service, start="2020-06-01", end=end, base_url=server.url, **GOOD[service][0]
    )
    return download_service.fn(folder, download), [
        p for p in folder.glob("inbox/**/*") if p.is_file()
    ]


@pytest.mark.parametrize("service", GOOD)
def test_a_good_reply_lands_once_and_no_key_is_written(tmp_path, server, service, caplog):
    caplog.set_level(logging.INFO)
    outcome, [path] = fetched(tmp_path, server, service, [reply(GOOD[service][1])])
    assert (outcome.failures, outcome.counts) == ([], {"fetched": 1})
    assert fetched(tmp_path, server, service, [])[0].counts == {"kept": 1}
    assert (
        "s3cret"
        not in f"{path} {caplog.text} {(tmp_path / '.sunhouse/downloads.json').read_text()}"
    )
    [(address, headers, _)] = server.asked
    sent = [
        headers["Ocp-Apim-Subscription-Key"],
        *parse_qs(urlparse(address).query).get("api_key", []),
    ]
    assert (KEY in sent) == (service in ("nsrdb", "cimis"))


def test_throttling_is_honoured_and_a_cut_transfer_tried_again(tmp_path, server):
    _, _, body = good = reply("power_utc")
    replies = [
        (429, {"Retry-After": "1"}, b""),
        (200, {"Content-Length": len(body)}, body[:-30]),
        good,
    ]
    _, [path] = fetched(tmp_path, server, "power", replies)
    assert path.read_bytes() == body
    assert server.asked[1][2] - server.asked[0][2] >= 1


@pytest.mark.parametrize(
    ("replies", "expected"),
    [
        (
            [(200, {}, b"<html><body>Down for maintenance</body></html>")],
            "not data: Down for maintenance",
        ),
        ([(422, {}, b'{"messages": ["bad year"]}')], "bad year"),
        ([(403, {}, f'{{"errors": ["{KEY} is wrong"]}}'.encode())], "403"),
        ([(200, {}, b'{"errors": ["api_key=s3cret%2Fkey%2B1 is over quota"]}')], "over quota"),
        ([(503, {}, b"")] * 4, "Try again later"),
    ],
)
def test_errors_are_told_without_the_key_and_stay_out_of_the_inbox(
    tmp_path, server, replies, expected
):
    outcome, paths = fetched(tmp_path, server, "nsrdb", replies)
    [failure] = outcome.failures
    assert (expected in failure, "s3cret" in failure, paths) == (True, False, [])


def test_missing_and_empty_days_are_passed_over_and_a_failure_resumes(tmp_path, server):
    replies = [reply("surfrad"), (404, {}, b"no"), (200, {}, b""), (400, {}, b"")]
    outcome, _ = fetched(tmp_path, server, "surfrad", replies, end="2020-06-04")
    assert (outcome.counts, len(outcome.failures)) == ({"fetched": 1, "absent": 2}, 1)
    _, paths = fetched(tmp_path, server, "surfrad", [reply("surfrad")], end="2020-06-04")
    assert sorted(path.name for path in paths) == ["bon20153.dat", "bon20156.dat"]
    assert server.asked[-1][0] == "/aftp/data/radiation/surfrad/Bondville_IL/2020/bon20156.dat"


def test_requests_keep_within_each_services_limits():
    span = {"start": "2019-02-10", "end": "2021-03-05"}
    periods = [
        [date.fromisoformat(request.parameters[key]) for key in ("startDate", "endDate")]
        for request in requests_of(Download(service="cimis", stations=[6], **span))
    ]
    assert max((last - first).days + 1 for first, last in periods) * 24 < 1750
    assert {(later[0] - earlier[1]).days for earlier, later in pairwise(periods)} == {1}
    hourly = requests_of(Download(service="power", resolution="hourly", **POINT, **span))
    assert [r.parameters["end"] for r in hourly] == ["20191231", "20201231", "20210305"]


def test_a_missing_key_is_named(monkeypatch):
    monkeypatch.delenv("CIMIS_API_KEY", raising=False)
    with pytest.raises(UsageError, match="CIMIS_API_KEY"):
        fetching.secrets_of(
            requests_of(Download(service="cimis", stations=[6], start="2020-01-01"))[0]
        )


def test_the_command_runs_a_prefect_flow(tmp_path, server, prefect_url):
    (tmp_path / "inbox").mkdir()
    server.replies.append(reply("cimis_json"))
    options = [
        "--station",
        6,
        "--start",
        "2020-06-01",
        "--end",
        "2020-06-01",
        "--base-url",
        server.url,
    ]
    done = cli("download", "cimis", *options, "-w", tmp_path, PREFECT_API_URL=prefect_url)
    assert (done.returncode, done.stderr) == (0, "")
    assert (tmp_path / "inbox/downloads/cimis/6_2020-06-01.json").exists()
