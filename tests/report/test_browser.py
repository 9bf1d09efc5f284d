"""The report, in a real browser."""

import pytest

from support.lab.faults import HOSTILE
from support.workspaces import cli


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
