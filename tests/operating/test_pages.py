"""The report and dbt's site, in a real browser."""

import shutil
import subprocess

import pytest
from playwright.sync_api import sync_playwright

from sunhouse.flows.dbt.catalogue import compiled_models
from sunhouse.lineage.tracing import Lineage
from sunhouse.workspace import Workspace
from support.lab.faults import HOSTILE
from support.workspaces import COMMAND, cli


@pytest.fixture
def page():
    """A page that fails the test on any error, alert or request that leaves this machine."""
    found = next(
        filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None
    )
    if not found:
        pytest.skip("there is no Chromium on PATH")
    faults = []

    def guard(route):
        if route.request.url.startswith(("file:", "http://127.0.0.1:")):
            route.continue_()
        else:
            faults.append(route.request.url)
            route.abort()

    def on_console(message):
        # dbt's own page asks its server for a few files that dbt does not ship.
        if message.type == "error" and "status of 404" not in message.text:
            faults.append(message.text)

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=found, args=["--no-sandbox"])
        tab = browser.new_page()
        tab.set_default_timeout(120_000)
        tab.route("**/*", guard)
        tab.on("console", on_console)
        tab.on("pageerror", lambda error: faults.append(str(error)))
        tab.on("dialog", lambda dialog: faults.append(dialog.message) or dialog.dismiss())
        yield tab
        browser.close()
    assert faults == []


def drawn_titles(page):
    page.wait_for_selector("body[data-drawn]")
    charts = page.locator(".chart")
    assert (
        charts.count()
        == page.locator(".chart:has(.xtitle):has(.ytitle):has(.trace, .hm image)").count()
        > 0
    )
    return page.locator("figure h3").all_inner_texts()


@pytest.mark.xdist_group("demo")
def test_the_demos_report_is_drawn_on_every_page(demo, page):
    assert cli("report", "-w", demo.folder).returncode == 0
    page.goto((demo.folder / "report" / "index.html").as_uri())
    titles = drawn_titles(page)
    links = page.locator("#ranking a").evaluate_all("links => links.map(link => link.href)")
    assert len(links) == demo.value("select count(*) from sites")
    for link in links:
        page.goto(link)
        titles += drawn_titles(page)
        assert page.locator(".findings li").count() > 0
    page.click("header a")
    assert page.inner_text("h1") == "Overview"
    kinds = (
        "Sites|Coverage and QC|Bias by hour|Sky cover|Clear-sky index|Error surface|Fitted "
        "surface|and the coast|Held-out|"
        "before and after|Distributions|anomalies|measured days|Trends by month|Monthly "
        "means,|coherence|Resource,|Solar resource"
    )
    assert [kind for kind in kinds.split("|") if kind not in " ".join(titles)] == []


@pytest.mark.xdist_group("lab")
def test_users_text_is_shown_and_never_run(lab, page):
    assert cli("report", "-w", lab.folder).returncode == 0
    page.goto((lab.folder / "report" / "index.html").as_uri())
    assert "Difference map, all_junes" in drawn_titles(page)
    page.get_by_role("link", name=HOSTILE).first.click()
    drawn_titles(page)
    assert page.inner_text("h1") == HOSTILE


@pytest.mark.xdist_group("demo")
def test_dbts_site_is_served_on_loopback_with_columns_sources_and_exposures(demo, page):
    with subprocess.Popen(
        [*COMMAND, "docs", "--port", "0", "-w", demo.folder],
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        text=True,
    ) as server:
        try:
            address = next(line.split()[1] for line in server.stdout if line.startswith("Serving"))
            page.goto(f"{address}#!/model/model.sunhouse.validation")
            page.get_by_text("Mean bias, estimate minus reference").first.wait_for(state="attached")
            manifest = page.request.get(f"{address}manifest.json").json()
        finally:
            server.terminate()
    assert "exposure.sunhouse.report" in manifest["exposures"]
    assert "source.sunhouse.raw.samples" in manifest["sources"]


@pytest.mark.xdist_group("demo")
def test_lineage_reaches_the_raw_values_and_leaves_the_unrelated_out(demo):
    assert (
        "raw.samples.value_w_m2" in cli("lineage", "validation.mbe_w_m2", "-w", demo.folder).stdout
    )
    assert cli("lineage", "files.sha256", "-w", demo.folder).stdout.splitlines()[:2] == [
        "files.sha256",
        "  raw.files.sha256",
    ]
    assert (
        'Did you mean "validation.mbe_w_m2"'
        in cli("lineage", "validation.mbe_wm2", "-w", demo.folder).stderr
    )
    lineage = Lineage(demo.connection, compiled_models(Workspace(demo.folder)))
    for table in demo.published():
        for column in (name for name in lineage.columns[table] if name.endswith("_w_m2")):
            seen = set()
            list(lineage.tree((table, column), seen))
            assert any(origin.startswith("raw.") for origin, _ in seen), (table, column)


@pytest.mark.xdist_group("lab")
def test_an_analysts_model_sees_our_tables_whole_and_our_functions(lab):
    assert lab.value("select count(km) from my_scores") == lab.value(
        "select count(*) from validation"
    )
    assert (
        lab.value("select comment from duckdb_tables() where table_name = 'my_scores'") == "Mine."
    )
