"""Which columns of its tables each column of a query is computed from.

sqlglot parses the SQL. Its own lineage does not expand DuckDB's COLUMNS(), on which the models
lean.
"""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field

from sqlglot import exp

Origin = tuple[str, str]
"""A table and one of its columns."""
Columns = list[tuple[str, frozenset[Origin]]]
Catalogue = Callable[[str, str], Columns]
"""The columns of a stored table, by schema and name."""


@dataclass
class _Scope:
    catalogue: Catalogue
    ctes: Mapping[str, Columns]
    outer: "_Scope | None" = None
    tables: dict[str, Columns] = field(default_factory=dict)
    visible: Columns = field(default_factory=list)
    """What a bare star gives."""
    aliases: Columns = field(default_factory=list)

    def find(self, table: str, name: str) -> frozenset[Origin]:
        if table and table not in self.tables:  # A field of a struct.
            return self.find("", table) or (
                self.outer.find(table, name) if self.outer else frozenset()
            )
        for columns in [self.tables[table]] if table else [self.visible, self.aliases]:
            if found := [origins for own, origins in columns if own == name]:
                return found[0]
        return self.outer.find(table, name) if self.outer else frozenset()

    def origins(self, expression: exp.Expr) -> frozenset[Origin]:
        found: set[Origin] = set()
        for node in expression.walk(prune=lambda node: isinstance(node, exp.Query)):
            if isinstance(node, exp.Query):
                found.update(*(o for _, o in columns_of(node, self.catalogue, self.ctes, self)))
            elif isinstance(node, exp.Column):
                found |= self.find(node.table, node.name)
        return frozenset(found)


def _source(node: exp.Expr, scope: _Scope) -> Columns:
    if isinstance(node, exp.Subquery):
        columns = columns_of(node.this, scope.catalogue, scope.ctes, scope.outer)
    elif isinstance(node, exp.Table) and isinstance(node.this, exp.Identifier):
        is_cte = not node.db and node.name in scope.ctes
        columns = scope.ctes[node.name] if is_cte else scope.catalogue(node.db or "main", node.name)
    else:
        columns = []
    for pivot in node.args.get("pivots") or ():
        [names] = pivot.fields
        stacked = {column.name for column in names.expressions}
        origins = frozenset[Origin]().union(*(o for name, o in columns if name in stacked))
        columns = [c for c in columns if c[0] not in stacked]
        columns += [(names.this.name, frozenset()), (pivot.expressions[0].name, origins)]
    return _renamed(columns, node.alias_column_names)


def _renamed(columns: Columns, names: list[str]) -> Columns:
    padded = [*columns, *[("", frozenset[Origin]())] * (len(names) - len(columns))]
    return [
        (names[n] if n < len(names) else own, origins) for n, (own, origins) in enumerate(padded)
    ]


def _enter_tables(select: exp.Select, scope: _Scope) -> None:
    for clause in filter(None, [select.args.get("from_"), *(select.args.get("joins") or ())]):
        columns = scope.tables[clause.this.alias_or_name] = _source(clause.this, scope)
        if clause.args.get("kind") not in ("SEMI", "ANTI"):
            shared = {name.name for name in clause.args.get("using") or ()}
            scope.visible += [column for column in columns if column[0] not in shared]


def _projected(item: exp.Expr, scope: _Scope) -> Iterator[tuple[str, frozenset[Origin]]]:
    star = item.this if isinstance(item, exp.Column) else item
    if isinstance(item, exp.Column) and item.is_star and item.table not in scope.tables:
        yield item.table, scope.find("", item.table)  # The fields of a struct.
    elif isinstance(star, exp.Star):
        left_out = {column.name for column in star.args.get("except_") or ()}
        replaced = {new.alias: scope.origins(new) for new in star.args.get("replace") or ()}
        for name, origins in (
            scope.tables[item.table] if isinstance(item, exp.Column) else scope.visible
        ):
            if name not in left_out:
                yield name, replaced.get(name, origins)
    elif (pattern := item.find(exp.Columns)) and isinstance(pattern.this, exp.Star):
        yield from _projected(pattern.this, scope)
    elif pattern:
        yield from (column for column in scope.visible if re.search(pattern.name, column[0]))
    else:
        yield item.alias_or_name, scope.origins(item)


def columns_of(
    query: exp.Expr, catalogue: Catalogue, ctes: Mapping[str, Columns], outer: _Scope | None = None
) -> Columns:
    """Columns that only filter, join or group rows are not counted as origins."""
    ctes = dict(ctes)
    for cte in query.ctes if isinstance(query, exp.Query) else ():
        ctes[cte.alias] = _renamed(
            columns_of(cte.this, catalogue, ctes, outer), cte.alias_column_names
        )
    if isinstance(query, exp.Subquery):
        return columns_of(query.this, catalogue, ctes, outer)
    if isinstance(query, exp.SetOperation):
        left, right = (
            columns_of(side, catalogue, ctes, outer) for side in (query.left, query.right)
        )
        if not query.args.get("by_name"):
            right = _renamed(right, [name for name, _ in left])
        merged: dict[str, frozenset[Origin]] = {}
        for name, origins in [*left, *right]:
            merged[name] = merged.get(name, frozenset()) | origins
        return list(merged.items())
    scope = _Scope(catalogue, ctes, outer)
    if not isinstance(query, exp.Select):
        return _source(query, scope)
    _enter_tables(query, scope)
    for item in query.expressions:
        scope.aliases += list(_projected(item, scope))
    return scope.aliases
