"""dbt sets up every macro that it knows twice for each node, though we call few of its own."""

import re
from collections import defaultdict
from typing import Any

# dbt's Python calls these, or names them in the SQL that it writes for a test.
_CALLED_BY_DBT = (
    "check_schema_exists",
    "create_schema",
    "drop_relation",
    "get_columns_in_relation",
    "get_where_subquery",
    "list_relations_without_caching",
    "list_schemas",
)
_FOR_AN_ADAPTER = re.compile(r"^(default|duckdb)__|(?<=\w)_(default|duckdb)$")


def drop_unused_macros(manifest: Any) -> None:
    """Keep the macros that the nodes name, at any remove. It suits our own project alone."""
    by_name = defaultdict(list)
    for macro in manifest.macros.values():
        by_name[_FOR_AN_ADAPTER.sub("", macro.name)].append(macro)
    wanted = {*_CALLED_BY_DBT, *(m.name for m in manifest.macros.values() if _is_ours(m))}
    for node in manifest.nodes.values():
        wanted |= {f"materialization_{node.config.materialized}", *_words(node.raw_code)}
    while wanted:
        for macro in by_name.pop(_FOR_AN_ADAPTER.sub("", wanted.pop()), ()):
            wanted |= _words(macro.macro_sql)
    for unused in by_name.values():
        for macro in unused:
            del manifest.macros[macro.unique_id]
    manifest._macros_by_name = manifest._macros_by_package = None


def _is_ours(macro: Any) -> bool:
    return bool(macro.package_name == "sunhouse" and "engine" in macro.path)


def _words(code: str) -> set[str]:
    return set(re.findall(r"\w+", code))
