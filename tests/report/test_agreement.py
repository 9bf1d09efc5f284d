"""One fact has one figure, in the summary, the findings, the overview and a site's page."""

import html
import re
import shutil

import pytest

from sunhouse.files import file_stem
from sunhouse.report.pages import write_assessment
from sunhouse.summary.sites import site_table
from sunhouse.workspace import Workspace
from support.browser import PHONE, drawn
from support.simulators import exported
from support.workspaces import cli

# A figure has a decimal point or a thousands mark. Counts, years and whole percents are left out.
FIGURE = r"(?<![\w.,])(\d+\.\d+|\d,\d{3})(?![\d,]| (?:hours|days|cells))"
TOPICS = ["resource", "validation", "correction", "splice", "trend"]


def cells(markup):
    found = re.findall(r"(?s)<td\b.*?</td>|<dd><b>.*?</dd>", markup)
    return [" ".join(html.unescape(re.sub(r"<[^>]*>", " ", cell)).split()) for cell in found]


def figures(*texts):
    return {figure for text in texts for figure in re.findall(FIGURE, text)}


def check_agreement(built, folder):
    overview = (folder / "index.html").read_text(encoding="utf-8")
    with built.connection.cursor() as cursor:
        lines = site_table(cursor.execute("use warehouse"))[0][1:]
    sites = built.column("select site_id from best_estimates where variable = 'ghi' order by 1")
    astray = []
    for site_id, line in zip(sites, lines, strict=True):
        name = f"sites/{file_stem(site_id)}.html"
        ranked = figures(*cells(re.search(rf'(?s)<td><a href="{name}".*?</tr>', overview)[0]))
        tabled = figures(*cells((folder / name).read_text(encoding="utf-8")))
        said = built.column(
            "select message from findings where site_id = ? and topic in ?", site_id, TOPICS
        )
        # The mean day stands in the overview's table, and a page gives its year instead.
        astray += [(site_id, "summary", n) for n in figures(line) - ranked]
        days = [float(n.replace(",", "")) / 365.25 for n in tabled if "," in n]
        astray += [
            (site_id, "overview", n)
            for n in ranked - tabled - figures(*said)
            if not any(abs(day - float(n.replace(",", ""))) < 0.01 for day in days)
        ]
        astray += [
            (site_id, sentence, n)
            for message in said
            for sentence in re.split(r"(?<=\.) ", message)
            for n in figures(sentence) - tabled - ranked
        ]
    assert not astray, "\n".join(map(str, astray))
    return len(sites)


@pytest.mark.xdist_group("demo")
def test_the_demo_agrees_with_itself(demo, reported):
    assert check_agreement(demo, reported(demo)) > 10


@pytest.mark.parametrize(
    "name",
    [
        pytest.param("sterling", marks=pytest.mark.xdist_group("satellites")),
        pytest.param("surfrad", marks=pytest.mark.xdist_group("satellites")),
        pytest.param("others", marks=pytest.mark.xdist_group("others")),
    ],
)
def test_a_real_study_agrees_with_itself(study, reported, name):
    assert check_agreement(study(name), reported(study(name)))


@pytest.mark.xdist_group("satellites")
def test_dni_is_scored_on_whole_days_too_since_they_set_its_level(study, reported):
    """Low suns, which hourly pairs leave out, hold much of a satellite's bias in DNI."""
    built = study("surfrad")
    shown = cells((reported(built) / "sites" / "bon.html").read_text(encoding="utf-8"))
    bias = built.value("""
        select mbe_pct from validation where (site_id, product, variable, resolution, subset)
            = ('bon', 'nsrdb', 'dni', 'daily', 'all')""")
    assert f"{bias:+.1f}" in shown


@pytest.mark.xdist_group("demo")
def test_a_page_to_sign_has_its_client_notes_and_terms_as_text(demo, page, tmp_path):
    shutil.copy(demo.folder / "warehouse.duckdb", tmp_path)
    hostile = "<script>alert(1)</script> & Co"
    (tmp_path / "sunhouse.toml").write_text(
        f'[report]\nclient = "{hostile}"\nauthor = "The analyst"\nrevision = "B"\n'
        f'[sites.simulated_valley]\nnotes = "Cleaned weekly by {hostile}."'
    )
    page.goto(write_assessment(Workspace(tmp_path), "simulated_valley").as_uri())
    assert page.locator(".document dd").all_inner_texts() == [hostile, "The analyst", "B"]
    assert page.inner_text(".remarks p") == f"Cleaned weekly by {hostile}."
    assert "The analyst" in page.inner_text(".signature")
    assert "A short record" in page.inner_text("#headline")
    terms = set(page.locator("#terms dt").all_inner_texts())
    assert {"Fused", "KSI", "RMSE"} <= terms
    assert "Meyers-Dale" not in terms
    for link in page.locator("nav a").evaluate_all("all => all.map(own => own.hash)"):
        assert page.locator(link).count() == 1


@pytest.mark.xdist_group("demo")
def test_the_overview_keeps_its_search_and_its_names_and_prints_whole(demo, reported, page):
    page.set_viewport_size({"width": PHONE, "height": 700})
    page.goto((reported(demo) / "index.html").as_uri())
    page.fill("#filter", "airport")
    page.locator("#ranking tbody a:visible").first.click()
    page.wait_for_url("**/sites/*")
    page.go_back()
    drawn(page)
    assert page.input_value("#filter") == "airport"
    assert page.locator("#ranking tbody tr:visible").count() == 3

    page.locator("#ranking").evaluate("table => table.parentElement.scrollLeft = 10000")
    assert page.locator("#ranking tbody a:visible").first.bounding_box()["x"] >= 0

    page.fill("#filter", "")
    page.set_viewport_size({"width": 703, "height": 1000})  # A4, less the margins.
    page.emulate_media(media="print")
    assert page.locator("#ranking").evaluate("table => table.scrollWidth") <= 703


@pytest.mark.xdist_group("others")
def test_a_weather_file_owns_up_to_a_faulty_sensor_that_is_not_the_best_estimate(study, tmp_path):
    built = study("others")
    path, said = exported(built, tmp_path, "pvsyst", "cimis_155", year=2015)
    days = built("from daily where site_id = 'cimis_155' and variable = 'ghi'")
    days = days.pivot(index="date", columns="product", values="value_w_m2")
    own, best = days[["cimis", "spatial_cimis"]].dropna().sum()
    for text in (said, path.read_text()):
        assert f"it reads {100 * (1 - own / best):.1f}% below" in text
        assert "CAUTION: cimis is shaded." in text


@pytest.mark.xdist_group("demo")
def test_figures_that_are_older_than_the_settings_come_with_a_warning(demo, tmp_path):
    for name in ("warehouse.duckdb", "sunhouse.toml"):
        shutil.copy(demo.folder / name, tmp_path)
    (tmp_path / "inbox").symlink_to(demo.folder / "inbox")
    (tmp_path / ".sunhouse").mkdir()
    assert not cli("status", "-w", tmp_path).stderr
    with (tmp_path / "sunhouse.toml").open("a") as settings:
        settings.write("\n[assessment]\nperiod = [2016, 2023]\n")
    done = cli("report", "-w", tmp_path, "--site", "simulated_mesa")
    assert (done.returncode, "have changed since" in done.stderr) == (0, True)


@pytest.mark.xdist_group("demo")
def test_a_record_that_ended_long_ago_says_so(demo, reported):
    text = (reported(demo) / "sites" / "simulated_west_airport.html").read_text(encoding="utf-8")
    assert "The years assessed end in 2002." in text
