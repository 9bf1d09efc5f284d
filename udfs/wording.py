"""Puts rows into words, by the Jinja templates of the seeds `fault_kinds` and `sentences`."""

import json
from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import date
from functools import cache
from statistics import median
from string import ascii_letters, digits
from typing import TYPE_CHECKING, Any

import pyarrow as pa

from sunhouse.udfs import sql_function

if TYPE_CHECKING:
    from jinja2 import Template

Row = dict[str, Any]
_MOST_PERIODS = 5
_BARE_KEY = frozenset(ascii_letters + digits + "_-")


def _toml(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.6g}"
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"))


def _rule(fault: Row) -> str:
    """A rule for a site's `adjust` or `exclude`. It is left open at an end of the record."""
    keys = {"product": _toml(fault["product"])}
    for key, is_open in (("from", "is_from_start"), ("to", "is_to_end")):
        if not fault.get(is_open):
            keys[key] = fault[f"{key}_date"]
    keys |= {key: _toml(value) for key, value in fault["rule"].items() if value is not None}
    return _inline(keys)


def _dismissals(faults: list[Row]) -> str:
    """Rules for a site's `dismiss`: one for each kind of fault, over all its periods."""
    rules = []
    for code in sorted({fault["code"] for fault in faults}):
        own = [fault for fault in faults if fault["code"] == code]
        keys = {"fault": _toml(code)}
        if len({fault["product"] for fault in own}) == 1:
            keys["product"] = _toml(own[0]["product"])
        if all((fault.get("part") or "").split()[:1] == [own[0]["variable"]] for fault in own):
            keys["variable"] = _toml(own[0]["variable"])
        if not any(fault["is_throughout"] for fault in own):
            keys["from"] = min(fault["from_date"] for fault in own)
            keys["to"] = max(fault["to_date"] for fault in own)
        rules.append(_inline(keys))
    return ", ".join(rules)


def _inline(keys: dict[str, str]) -> str:
    return "{ " + ", ".join(f"{key} = {value}" for key, value in keys.items()) + " }"


def _periods(spans: Sequence[tuple[str, str]]) -> str:
    words = [f"on {first}" if first == last else f"from {first} to {last}" for first, last in spans]
    n_more = len(words) - _MOST_PERIODS
    return ", ".join(words[:_MOST_PERIODS]) + (f" and in {n_more} more periods" * (n_more > 0))


def _context(rows: list[Row]) -> Row:
    """The first row's columns and facts, and what holds of them all."""
    first, site = rows[0], rows[0].get("site_id") or ""
    dated = [row for row in rows if row.get("from_date") and row.get("to_date")]
    dated.sort(key=lambda row: (row["from_date"], row["to_date"]))
    spans = [(row["from_date"], row["to_date"]) for row in dated]
    return first | {
        "each": rows,
        "every": {name: all(row.get(name) for row in rows) for name in first},
        "periods": _periods(spans),
        "days": sum((date.fromisoformat(b) - date.fromisoformat(a)).days + 1 for a, b in spans),
        "rules": ", ".join(_rule(row) for row in dated if row.get("rule")),
        "dismissals": _dismissals([row for row in dated if "is_dismissed" in row]),
        "site": site if set(site) <= _BARE_KEY else _toml(site),
    }


def _known(value: object) -> object:
    if value is None:
        raise TypeError("a sentence cannot state an unknown value")
    return value


@cache
def _template(text: str) -> "Template":
    from jinja2 import StrictUndefined
    from jinja2.sandbox import SandboxedEnvironment

    environment = SandboxedEnvironment(undefined=StrictUndefined, finalize=_known)
    environment.filters["fmt"] = format
    environment.filters["listed"] = lambda names: " and ".join(
        filter(None, [", ".join(names[:-1]), names[-1]])
    )
    environment.filters["median"] = median
    environment.filters["month"] = lambda day: date.fromisoformat(day).strftime("%B %Y")
    return environment.from_string(text)


def _filled(template: str, texts: list[str]) -> tuple[str | None, str | None]:
    """The sentence, and the site's settings that it advises in a block `{% call under() %}`.

    Both are None if it needs a value that is NULL, as with SQL's `format`.
    """
    rows = [row | (row.get("facts") or {}) for row in map(json.loads, texts)]
    if not rows:
        return None, None
    context, advised = _context(rows), []

    def under(names_site: bool = True, *, caller: Callable[[], str]) -> str:
        advised.append(caller())
        return f"Under [sites.{context['site']}]: " * names_site + advised[-1].replace(
            "\n", " and "
        )

    with suppress(TypeError):
        return _template(template).render(context, under=under), "\n".join(advised) or None
    return None, None


@sql_function("VARCHAR", "JSON[]", returns="VARCHAR", takes_arrow=True)
def in_words(template: pa.Array, rows: pa.Array) -> pa.Array:
    """A Jinja template, filled in from the columns and `facts` of some rows as JSON."""
    filled = map(_filled, template.to_pylist(), rows.to_pylist())
    return pa.array((sentence for sentence, _ in filled), pa.string())


@sql_function("VARCHAR", "JSON[]", returns="VARCHAR", takes_arrow=True)
def advised_settings(template: pa.Array, rows: pa.Array) -> pa.Array:
    """The lines of TOML for a site that such a template advises; NULL if there are none."""
    filled = map(_filled, template.to_pylist(), rows.to_pylist())
    return pa.array((settings for _, settings in filled), pa.string())
