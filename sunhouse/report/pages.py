"""Writes the pages."""

import shutil
from collections.abc import Callable, Mapping
from importlib.resources import files
from pathlib import Path
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from sunhouse.errors import UsageError
from sunhouse.files import file_stem
from sunhouse.report import adjustments, climate, overview, quality
from sunhouse.report.parts import Chart, Parts, Reader
from sunhouse.summary import partial_notice
from sunhouse.warehouse import connect
from sunhouse.workspace import Workspace

Sections = Mapping[str, Callable[[Reader], Parts]]

_SITE_SECTIONS: Sections = {
    "How much sun": climate.resource,
    "The estimates against the ground": quality.validation,
    "Corrections": adjustments.corrections,
    "Joined records": adjustments.splices,
    "Is it changing": climate.trends,
    "The data": quality.coverage,
}
_ASSETS = (
    ("plotly", "package_data/plotly.min.js"),
    ("sunhouse.report", "templates/report.js"),
    ("sunhouse.report", "templates/report.css"),
)


def _sections(read: Reader, makers: Sections) -> dict[str, list[Any]]:
    made = {
        title: [p for p in make(read) if isinstance(p, Chart) or p.rows]
        for title, make in makers.items()
    }
    return {title: parts for title, parts in made.items() if parts}


def _records(read: Reader, query: str) -> list[dict[str, Any]]:
    found = read(query)
    return [dict(zip(found.names, row, strict=True)) for row in found.rows]


def _write_pages(read: Reader, folder: Path, title: str) -> None:
    templates = Environment(
        loader=PackageLoader("sunhouse.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters["page"] = lambda site_id: f"sites/{file_stem(site_id)}.html"
    sites = _records(read, overview.RANKING)
    findings = _records(read, "from findings order by site_id, position, product, message")
    warnings = _records(
        read, "from warnings order by topic = 'site', site_id, topic, product, message"
    )
    [(built,)] = read(
        "select strftime(max(finished_utc), '%Y-%m-%d %H:%M') from runs where status = 'published'"
    ).rows
    common = {"study": title, "built": built}
    page = templates.get_template("index.html").render(
        common,
        root="",
        sites=sites,
        is_simulated=any(site["is_simulated"] for site in sites),
        findings=[f for f in findings if f["site_id"] is None],
        warnings=warnings,
        site_map=list(overview.sites(read)),
        sections=_sections(read, overview.SECTIONS),
    )
    (folder / "index.html").write_text(page, encoding="utf-8")
    for site in sites:
        page = templates.get_template("site.html").render(
            common,
            root="../",
            site=site,
            is_simulated=site["is_simulated"],
            findings=[f for f in findings if f["site_id"] == site["site_id"]],
            warnings=[w for w in warnings if w["site_id"] == site["site_id"]],
            sections=_sections(Reader(read.warehouse, site["site_id"]), _SITE_SECTIONS),
        )
        (folder / templates.filters["page"](site["site_id"])).write_text(page, encoding="utf-8")


def write_report(workspace: Workspace) -> Path:
    """Returns the first page. Files of the user's own in the folder are left alone."""
    draft = workspace.scratch / "report"
    with connect(workspace.root) as warehouse:
        if notice := partial_notice(warehouse):
            raise UsageError(f"{notice} Run `sunhouse refresh` first.")
        shutil.rmtree(draft, ignore_errors=True)
        for name in ("sites", "assets"):
            (draft / name).mkdir(parents=True)
        _write_pages(Reader(warehouse), draft, workspace.root.name)
    for package, path in _ASSETS:
        (draft / "assets" / Path(path).name).write_bytes(files(package).joinpath(path).read_bytes())
    workspace.report.mkdir(exist_ok=True)
    for name in ("assets", "sites", "index.html"):
        shutil.rmtree(workspace.report / name, ignore_errors=True)
        shutil.move(draft / name, workspace.report / name)
    draft.rmdir()
    return workspace.report / "index.html"
