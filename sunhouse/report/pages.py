"""Writes the pages."""

import difflib
import re
import shutil
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from importlib.metadata import version
from importlib.resources import files
from pathlib import Path
from typing import TypeVar

import duckdb
from jinja2 import Environment, PackageLoader, StrictUndefined, TemplateError

from sunhouse.errors import SunhouseError, UsageError
from sunhouse.files import file_stem, written_whole
from sunhouse.inputs import models_key
from sunhouse.report import (
    climate,
    days,
    design,
    networks,
    opening,
    overview,
    quality,
    ranking,
    sensors,
    sheet,
    sources,
    totals,
    validation,
)
from sunhouse.report.parts import Notes, Part, Parts
from sunhouse.report.period import Period
from sunhouse.report.reading import Reader, Site
from sunhouse.report.terms import terms_of
from sunhouse.settings import Settings, load_settings
from sunhouse.summary import partial_notice
from sunhouse.udfs import register
from sunhouse.warehouse import open_published, read_meta
from sunhouse.workspace import Workspace

Read = TypeVar("Read", Reader, Site)
_FOLDED = "Its charts are folded away on screen, and are printed only if they are unfolded."


def _folded_sheet(site: Site) -> Parts:
    """Only its opening sentences show until it is unfolded. A record of days has none."""
    parts = list(sheet.figures(site))
    if site("select distinct site_id, slot_s from sheet_slots"):
        for part in parts:
            if isinstance(part, Notes) and not part.title:
                yield replace(part, sentences=[*part.sentences, _FOLDED])
            else:
                yield replace(part, is_extra=part.kind == "chart")


# The evidence, in the order that a reviewer asks for it.
_EVIDENCE = {
    "Data and quality": quality.figures,
    "The station's QC sheet": _folded_sheet,
    "Validation, before and after": validation.figures,
    "The long-term record": climate.figures,
    "For design": design.figures,
    "Methods and sources": sources.figures,
}
_OF_A_PERIOD = {
    "The station": sensors.figures,
    "Faults and exclusions": sensors.events,
    "The totals in detail": days.figures,
    "Sources": sources.of_a_period,
}
_WITH_DATA = f"""
    with records as (from shown where not is_typical_year)
    select site_id from {sensors.READINGS}
    union select site_id from daily semi join records using (site_id, product, variable)
    where reaches(date, date)
    union select site_id from monthly
    semi join (from records where resolution = 'month') using (site_id, product, variable)
    where reaches(date, last_day(date))
    order by site_id"""
ASSETS = {
    "plotly.min.js": ("plotly", "package_data/plotly.min.js"),
    "report.js": ("sunhouse.report", "templates/report.js"),
    "report.css": ("sunhouse.report", "templates/report.css"),
}


def _asset(name: str) -> str:
    package, path = ASSETS[name]
    return files(package).joinpath(path).read_text(encoding="utf-8")


def _page_of(site_id: str) -> str:
    return f"sites/{file_stem(site_id)}.html"


def _present(parts: Iterable[Part]) -> list[Part]:
    return [part for part in parts if part]


def _sections(read: Read, makers: Mapping[str, Callable[[Read], Parts]]) -> dict[str, list[Part]]:
    made = {title: _present(make(read)) for title, make in makers.items()}
    return {title: parts for title, parts in made.items() if parts}


def _settings(workspace: Workspace) -> Settings:
    """Only the pages' own heading is read from them, so a mistake elsewhere stops no report."""
    try:
        return load_settings(workspace.settings)
    except UsageError:
        if re.search(rb"\b(report|notes)\b *[]=.]", workspace.settings.read_bytes()):
            raise
        return Settings()


def _templates(read: Reader, workspace: Workspace | None = None) -> Environment:
    templates = Environment(
        loader=PackageLoader("sunhouse.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    templates.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    templates.filters["page"] = _page_of
    templates.filters["number"] = lambda value, form: "" if value is None else format(value, form)
    templates.filters["units"] = lambda text: text.replace("/m2", "/m\N{SUPERSCRIPT TWO}")
    built = read("select max(finished_utc) as built from runs where status = 'published'").first
    settings = _settings(workspace) if workspace else Settings()
    templates.globals |= built | {
        "study": workspace.root.name if workspace else "",
        "version": version("sunhouse"),
        "asset": _asset,
        "terms_of": terms_of,
        "document": settings.report,
        "notes": {name: site.notes for name, site in settings.sites.items() if site.notes},
    }
    return templates


def fragment(read: Reader, parts: Iterable[Part]) -> str:
    """Figures as the pages draw them, for another page that has the report's assets."""
    shown = _templates(read).from_string('{% from "parts.html" import show %}{{ show(parts) }}')
    return shown.render(parts=_present(parts))


def _site_page(templates: Environment, site: Site, root: str | None) -> str:
    """With no `root` for its assets and the overview, the page stands alone."""
    return templates.get_template("site.html").render(
        opening.headline(site),
        root=root,
        site=site("from sites").first,
        is_simulated=bool(site(overview.SIMULATED)),
        n_warnings=len(site("select site_id from warnings")),
        opening=_present(opening.figures(site)),
        sections=_sections(site, _EVIDENCE),
    )


def _period_page(templates: Environment, site: Site) -> str:
    return templates.get_template("period.html").render(
        totals.headline(site),
        root=None,
        site=site("from sites").first,
        period=site.reader.period,
        n_faults=len(site(sensors.FAULTS).where("is_dismissed", False)),
        is_simulated=bool(site(overview.SIMULATED)),
        opening=_present([*totals.figures(site), days.chart(site), totals.months_before(site)]),
        sections=_sections(site, _OF_A_PERIOD),
    )


def _overview_page(templates: Environment, read: Reader) -> str:
    return templates.get_template("index.html").render(
        root="",
        opening=_present(networks.figures(read, is_leading=True)),
        ranking=ranking.table(read),
        is_simulated=bool(read(overview.SIMULATED)),
        warnings=read("from warnings order by topic = 'site', site_id, topic, product, message"),
        sections=_sections(read, overview.SECTIONS),
    )


@contextmanager
def _opened(workspace: Workspace) -> Iterator[tuple[duckdb.DuckDBPyConnection, list[str]]]:
    with open_published(workspace.warehouse) as warehouse:
        if notice := partial_notice(warehouse):
            raise UsageError(f"{notice} Run `sunhouse refresh` first.")
        register(warehouse)
        site_ids = [name for (name,) in warehouse.execute("select site_id from sites").fetchall()]
        try:
            yield warehouse, site_ids
        except (duckdb.CatalogException, duckdb.BinderException):
            if read_meta(warehouse).get("models_key") == models_key():
                raise
            raise UsageError(
                f"{workspace.warehouse} was built by another version of Sunhouse, and lacks "
                "tables that the report reads. Run `sunhouse refresh` first."
            ) from None


def write_report(workspace: Workspace) -> Path:
    """Returns the first page. Files of the user's own in the folder are left alone."""
    draft = workspace.scratch / "report"
    failures: dict[str, str] = {}
    with _opened(workspace) as (warehouse, site_ids):
        shutil.rmtree(draft, ignore_errors=True)
        for name in ("sites", "assets"):
            (draft / name).mkdir(parents=True)
        read = Reader(warehouse, site_ids)
        templates = _templates(read, workspace)
        (draft / "index.html").write_text(_overview_page(templates, read), encoding="utf-8")
        for site_id in site_ids:
            try:
                page = _site_page(templates, Site(read, site_id), "../")
            except (ArithmeticError, LookupError, TypeError, ValueError, TemplateError) as error:
                failures[site_id] = f"{type(error).__name__}: {error}"
                page = templates.get_template("failed.html").render(
                    root="../",
                    is_simulated=False,
                    sections={},
                    site_id=site_id,
                    cause=failures[site_id],
                )
            (draft / _page_of(site_id)).write_text(page, encoding="utf-8")
    for name in ASSETS:
        (draft / "assets" / name).write_text(_asset(name), encoding="utf-8")
    workspace.report.mkdir(exist_ok=True)
    for name in ("assets", "sites", "index.html"):
        shutil.rmtree(workspace.report / name, ignore_errors=True)
        shutil.move(draft / name, workspace.report / name)
    draft.rmdir()
    if failures:
        causes = "; ".join(f'"{site_id}" ({cause})' for site_id, cause in failures.items())
        raise SunhouseError(
            f"the report is in {workspace.report}, but these sites' pages could not be drawn: "
            f"{causes}. That is a fault in Sunhouse; their tables are whole."
        )
    return workspace.report / "index.html"


def _known(site_id: str, site_ids: list[str]) -> str:
    if site_id not in site_ids:
        near = difflib.get_close_matches(site_id, site_ids, 1)
        hint = f'Did you mean "{near[0]}"?' if near else "`sunhouse status` lists the sites."
        raise UsageError(f'there is no site "{site_id}". {hint}')
    return site_id


def _export(workspace: Workspace, site_id: str, subject: str, page: str) -> Path:
    path = workspace.root / "exports" / f"{file_stem(site_id)}_{subject}.html"
    with written_whole(path) as part:
        part.write_text(page, encoding="utf-8")
    return path


def write_assessment(workspace: Workspace, site_id: str) -> Path:
    """One site's page as a single file, which needs no other and links to no other site."""
    with _opened(workspace) as (warehouse, site_ids):
        read = Reader(warehouse, [_known(site_id, site_ids)])
        page = _site_page(_templates(read, workspace), Site(read, site_id), None)
    return _export(workspace, site_id, "assessment", page)


def _no_data(read: Reader, site_id: str | None) -> UsageError:
    period = read.period
    ends = read("""
        select min(first_date) as first, max(last_date) as last
        from shown where not is_typical_year""").first
    lacks = f'"{site_id}" has no data' if site_id else "no site has data"
    covered = "There is no dated record; a typical year is of no period."
    if ends["first"]:
        covered = f"The record runs from {ends['first']} to {ends['last']}"
        is_gap = ends["first"] < period.first and period.last < ends["last"]
        covered += ", with a gap there." if is_gap else "."
    return UsageError(f"{lacks} from {period.first} to {period.last}. {covered}")


def write_periods(workspace: Workspace, period: Period, site_id: str | None = None) -> list[Path]:
    """The period's page, as a single file, for that site or for each that has data then."""
    with _opened(workspace) as (warehouse, site_ids):
        chosen = site_ids if site_id is None else [_known(site_id, site_ids)]
        read = Reader(warehouse, chosen, period)
        if not (with_data := [row["site_id"] for row in read(_WITH_DATA)]):
            raise _no_data(read, site_id)
        templates, subject = _templates(read, workspace), f"{period.first}_{period.last}"
        return [
            _export(workspace, own, subject, _period_page(templates, Site(read, own)))
            for own in with_data
        ]
