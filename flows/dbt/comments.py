"""Copies the descriptions in the dbt project into the warehouse, as comments."""

import re
from pathlib import Path

import duckdb
import yaml

from sunhouse.warehouse import sql_name, sql_text

_DOC_BLOCK = re.compile(r"{% docs (\w+) %}(.*?){% enddocs %}", re.DOTALL)
_PUBLISHED = """
select table_name, if(table_type = 'VIEW', 'view', 'table'), list(column_name)
from information_schema.tables inner join information_schema.columns using (table_catalog,
    table_schema, table_name)
where table_schema = 'main' and table_catalog = current_database()
group by all
"""


def column_descriptions(project: Path) -> dict[str, str]:
    """By column name; `table__column` where one table means something else by that name."""
    pages = (path.read_text(encoding="utf-8") for path in sorted(project.glob("models/**/*.md")))
    return {
        name: " ".join(text.split()) for page in pages for name, text in _DOC_BLOCK.findall(page)
    }


def description_of(described: dict[str, str], table: str, column: str) -> str | None:
    return described.get(f"{table}__{column}") or described.get(column)


def write_comments(draft: duckdb.DuckDBPyConnection, project: Path) -> None:
    tables, columns = {}, column_descriptions(project)
    for path in project.glob("models/**/*.y*ml"):
        document = yaml.load(path.read_bytes(), getattr(yaml, "CSafeLoader", yaml.SafeLoader))
        for model in (document or {}).get("models") or ():
            tables[model["name"]] = model.get("description")
            for column in model.get("columns") or ():
                columns[f"{model['name']}__{column['name']}"] = column.get("description")
    statements = []
    for table, kind, names in draft.execute(_PUBLISHED).fetchall():
        if table in tables:
            about = {f"{kind} {sql_name(table)}": tables[table]} | {
                f"column {sql_name(table)}.{sql_name(name)}": description_of(columns, table, name)
                for name in names
            }
            statements += [
                f"comment on {it} is {sql_text(text)}" for it, text in about.items() if text
            ]
    draft.execute(";".join(["begin", *statements, "commit"]))
