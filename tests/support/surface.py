"""The names that programs may rely on. Run as a script, it lists those of the Sunhouse in use.

Each name has a list: a callable's parameters, with "=" after those that have a default and "*"
before those that must be named; a command's flags; a section's keys; a table's columns.
"""

import ast
import importlib
import inspect
import json
import pkgutil
import sys
from typing import get_args

import duckdb
import typer.main
from pydantic import BaseModel

from sunhouse.cli import build_app
from sunhouse.flows.readers import formats
from sunhouse.settings import Settings
from sunhouse.udfs import sql_functions

PACKAGES = ("sunhouse.udfs", "sunhouse.flows.readers", "sunhouse.flows.shapes")
MODULES = ("sunhouse.flows.download", "sunhouse.flows.schedule")


def parameters(thing):
    thing = getattr(thing, "fn", thing)  # Prefect's flows and tasks.
    if not inspect.isfunction(thing) and not hasattr(thing, "__dataclass_fields__"):
        thing = getattr(thing, "__wrapped__", getattr(thing, "__init__", None))
        if not inspect.isfunction(thing):
            return []
    return [
        "*" * (p.kind == p.KEYWORD_ONLY) + p.name + "=" * (p.default is not p.empty)
        for p in inspect.signature(thing).parameters.values()
    ]


def defined_in(module):
    for node in ast.parse(inspect.getsource(module)).body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            yield node.name
            methods = node.body if isinstance(node, ast.ClassDef) else ()
            yield from (f"{node.name}.{m.name}" for m in methods if isinstance(m, ast.FunctionDef))
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            target = node.targets[0] if isinstance(node, ast.Assign) else node.target
            yield from (name.id for name in ast.walk(target) if isinstance(name, ast.Name))


def python_names():
    import sunhouse

    yield from (f"sunhouse:{name}" for name in sunhouse.__all__)
    yield "sunhouse.flows.storage:MIGRATIONS"
    modules = [*PACKAGES, *MODULES]
    for package in map(importlib.import_module, PACKAGES):
        modules += [m.name for m in pkgutil.walk_packages(package.__path__, f"{package.__name__}.")]
    for module in modules:
        for name in defined_in(importlib.import_module(module)):
            if not any(part.startswith("_") for part in name.split(".")):
                yield f"{module}:{name}"


def settings(section=Settings):
    yield section.__name__, [field.alias or name for name, field in section.model_fields.items()]
    waiting = [field.annotation for field in section.model_fields.values()]
    for kind in waiting:
        waiting += get_args(kind)
        if inspect.isclass(kind) and not get_args(kind) and issubclass(kind, BaseModel):
            yield from settings(kind)


def listed(warehouse):
    """Everything but the Python names."""
    with duckdb.connect(warehouse, read_only=True) as stored:
        tables = stored.execute(
            "select table_name, list(column_name || ' ' || data_type order by column_index) "
            "from duckdb_columns() where schema_name = 'main' and not internal "
            "group by 1 order by 1"
        ).fetchall()
    return {
        "formats": {"format": sorted(formats())},
        "functions": {
            name: [f"({', '.join(function.parameters)}) {function.returns}"]
            for name, function in sql_functions().items()
        },
        "commands": {
            name: [flag for option in command.params for flag in option.opts]
            for name, command in typer.main.get_command(build_app()).commands.items()
        },
        "settings": dict(settings()),
        "tables": dict(tables),
    }


if __name__ == "__main__":
    python = {name: parameters(pkgutil.resolve_name(name)) for name in python_names()}
    lines = [
        json.dumps([kind, name, members])
        for kind, names in ({"python": python} | listed(sys.argv[1])).items()
        for name, members in names.items()
    ]
    print("\n".join(lines))
