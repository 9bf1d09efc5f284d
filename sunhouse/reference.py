"""Writes the two pages of the manual that list what the code defines: settings, and tables."""

import json
import sys
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

import duckdb
import yaml
from pydantic.fields import FieldInfo

from sunhouse.inputs import package_folder
from sunhouse.settings import Settings
from sunhouse.settings.assessment import Provider, Term
from sunhouse.settings.downloads import Download
from sunhouse.settings.equipment import Instrument, Plane
from sunhouse.settings.networks import Network
from sunhouse.settings.section import Section
from sunhouse.settings.sites import Adjustment, Break, Dismissal, Exclusion, Site
from sunhouse.settings.sources import Series, Source
from sunhouse.settings.splices import Splice
from sunhouse.sql.completion import function_summaries

_ENTRIES: dict[str, type[Section]] = {
    "`[sites.<id>]`": Site,
    "Each of a site's `exclude`": Exclusion,
    "Each of a site's `adjust`": Adjustment,
    "Each of a site's `dismiss`": Dismissal,
    "Each of a site's `breaks`": Break,
    "Each of a site's `instruments`": Instrument,
    "Each of a site's `planes`": Plane,
    "`[[sources]]`": Source,
    "Each of a source's `series`": Series,
    "`[[splices]]`": Splice,
    "`[[networks]]`": Network,
    "`[[downloads]]`": Download,
    "Each of the assessment's `providers`": Provider,
    "Each of the assessment's `terms`": Term,
}
_MAIN_TABLES = {
    "sites": "Which places are there?",
    "series": "Which records are there, and for which years?",
    "warnings": "What needs my attention, and how do I fix it?",
    "best_estimates": "Which series should I use?",
    "assessments": "What are P50 and P90?",
    "uncertainty_budget": "Where does their uncertainty come from?",
    "hourly": "What was the irradiance in each hour?",
    "daily": "What was it on each day?",
    "monthly": "What was it in each month?",
    "validation": "How far can I trust the satellite?",
    "faults": "What have the checks found?",
    "period_trends": "Is it changing?",
}
_SERIES_KEY = ("site_id", "product", "variable")
_FOR_ANALYSTS = """
    aerosol_transmittance air_mass apply_correction apply_mapping clear_sky_ghi cloud_transmittance
    coast_distance_km corrected_ghi distribution_gap fit_mapping geodesic_km ineichen_ghi
    meyers_dale_clear_sky normal_cdf normal_quantile plane_irradiance polynomial_bias
    precipitable_water_cm published_suny_bias rayleigh_gas_transmittance reflectance_gain
    solar_azimuth solar_zenith student_t_cdf student_t_quantile tilted_insolation
    top_of_atmosphere water_transmittance"""
_MADE = "`make docs` writes this page from the code."


def _one_line(text: str | None) -> str:
    return " ".join((text or "").split()).replace("|", "\\|")


def _default(field: FieldInfo) -> str:
    if field.is_required():
        return "required"
    return "" if field.default in (None, []) else f"`{json.dumps(field.default)}`"


def _choices(annotation: object) -> list[str]:
    if get_origin(annotation) is Literal:
        return [str(choice) for choice in get_args(annotation)]
    return [choice for part in get_args(annotation) for choice in _choices(part)]


def _meaning(field: FieldInfo) -> str:
    choices = ", ".join(f"`{choice}`" for choice in dict.fromkeys(_choices(field.annotation)))
    return _one_line(field.description) + f" The values are {choices}." * bool(choices)


def settings_page() -> Iterator[str]:
    yield f"# Settings\n\nThe keys of `sunhouse.toml`. An unknown key is an error. {_MADE}"
    sections = {
        f"`[{name}]`": type(field.default)
        for name, field in Settings.model_fields.items()
        if isinstance(field.default, Section)
    }
    for title, section in (_ENTRIES | sections).items():
        yield (
            f"\n## {title}\n\n{_one_line(section.__doc__)}\n\n| Key | Default | Meaning |\n"
            "|---|---|---|"
        )
        for name, field in section.model_fields.items():
            yield (f"| `{field.alias or name}` | {_default(field)} | {_meaning(field)} |")


def _published() -> Iterator[tuple[str, dict[str, Any]]]:
    """Each published model, with its stage."""
    for path in sorted(package_folder("dbt_project").glob("models/*/_models.yml")):
        stage = path.parent.name.partition("_")[2].replace("_", " ")
        for model in yaml.safe_load(path.read_text())["models"]:
            if model.get("config", {}).get("schema") == "main":
                yield stage, model


def _table(model: dict[str, Any], example: duckdb.DuckDBPyConnection) -> Iterator[str]:
    tests = (test for test in model.get("data_tests", ()) if "unique_key" in test)
    key = next((test["unique_key"]["arguments"]["columns"] for test in tests), ())
    yield f"\n### {model['name']}\n\n{_one_line(model['description'])}"
    if key:
        yield f"\nKey: {', '.join(f'`{name}`' for name in key)}."
    yield "\n| Column | Meaning |\n|---|---|"
    columns = example.execute(
        "select column_name, comment from duckdb_columns() "
        "where schema_name = 'main' and table_name = ? order by column_index",
        [model["name"]],
    )
    for name, meaning in columns.fetchall():
        if name not in key or name not in _SERIES_KEY:
            yield f"| `{name}` | {_one_line(meaning)} |"


def tables_page() -> Iterator[str]:
    yield (
        "# Tables and functions\n\nMost questions need only these twelve tables.\n\n"
        "| Table | Answers |\n|---|---|"
    )
    yield from (f"| [`{name}`](#{name}) | {question} |" for name, question in _MAIN_TABLES.items())
    yield (
        "\nA series is one variable of one product at one site, such as the GHI of a satellite at "
        "your mast.\nIts rows carry `site_id`, `product` and `variable`, which are not listed "
        "again where they are in\nthe key. A time is the start of its interval. Days, months and "
        "clock hours are in local standard\ntime, and a time whose name ends in `_utc` is in UTC."
        "\n\nAll these tables are in the schema `main`, and any DuckDB client from 1.4 reads them. "
        f"The\n[functions](#functions) are at the end. {_MADE}"
    )
    path = package_folder("dbt_project").parent / "warehouse.duckdb.example"
    with duckdb.connect(path, read_only=True) as example:
        for stage, models in groupby(_published(), lambda entry: entry[0]):
            yield f"\n## Stage: {stage}"
            for _, model in models:
                yield from _table(model, example)
    yield from _functions()


def _functions() -> Iterator[str]:
    summaries = function_summaries()
    yield (
        "\n## Functions\n\nThey exist in `sunhouse sql`, `sunhouse.connect()` and your own models. "
        "NULL in gives NULL out.\n\n| Function | Gives |\n|---|---|"
    )
    for call, about in (summaries.pop(name) for name in sorted(_FOR_ANALYSTS.split())):
        yield f"| `{call}` | {_one_line(about)} |"
    yield (
        "\n## Functions that the models use\n\nThese are steps of Sunhouse's own fits and checks. "
        "You can call them too, but will seldom need to.\n\n| Function | Gives |\n|---|---|"
    )
    for call, about in summaries.values():
        yield f"| `{call}` | {_one_line(about)} |"


def pages() -> dict[str, str]:
    return {
        "settings.md": "\n".join(settings_page()) + "\n",
        "tables.md": "\n".join(tables_page()) + "\n",
    }


if __name__ == "__main__":
    for name, text in pages().items():
        Path(sys.argv[1], name).write_text(text, encoding="utf-8")
