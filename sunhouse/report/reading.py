"""Reads the published tables. Each query runs once, however many sites there are."""

import html
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any

import duckdb

from sunhouse.seeds import seed_rows
from sunhouse.warehouse import sql_text

Record = dict[str, Any]

# The series that pages show: no trial, and no correction that changed nothing.
# How each was made is worked out from the seed, since an earlier release's `series` does not say.
_PATTERNS = ", ".join(
    f"({sql_text(row['derivation'])}, {sql_text(row['name_pattern'])})"
    for row in seed_rows("derivations")
    if row["name_pattern"].startswith("{}_")
)
_SHOWN = f"""
create temp table shown as
with made as (
    select distinct site_id, format(pattern, product) as product, 'corrected' as kind, made_by,
        series.product as made_of
    from series cross join (values {_PATTERNS}) as patterns(made_by, pattern)
)
select series.*, best.product is not null as is_best, coalesce(made_by, '') as made_by, made_of
from series
left join made using (site_id, product, kind)
left join best_estimates as best using (site_id, product, variable)
where site_id in (select unnest($sites)) and (is_best or not is_trial and not (
    coalesce(made_by = 'corrected', false)
    and (site_id, made_of) in (select (site_id, product) from corrections where method = 'none')))
"""
# The comparison that a site's page leads with: that of the best estimate's source if it has one.
# `adapted` is the series that was made from it.
_LEADS = """
create temp table leads as
with scores as (
    select *, (reference_site_id, reference) in (select (site_id, product) from station_faults)
        as is_faulty
    from validation inner join shown using (site_id, product, variable)
    where variable = 'ghi' and subset = 'all'
)
select site_id, own.product, own.reference, own.reference_site_id, own.resolution, own.mbe_pct,
    own.rmse_pct, own.is_faulty, made.product as adapted, made.is_in_sample
from (from scores where kind != 'corrected') as own
left join (from shown where is_best and variable = 'ghi') as best using (site_id)
left join (from scores where kind = 'corrected') as made
    on own.site_id = made.site_id
    and (made.is_best or made.made_of = own.product)
qualify row_number() over (
    partition by own.site_id
    order by own.is_faulty, own.product = coalesce(best.made_of, best.product) desc,
        ['hourly', 'daily', 'monthly'].list_position(own.resolution), round(own.rmse_pct, 3),
        own.product, own.reference, made.is_best desc, made.product, made.is_in_sample desc
) = 1
"""


def label(text: str) -> str:
    """Plotly reads tags in text, so users' text is escaped."""
    return html.escape(text, quote=False).replace("%{", "%&#123;")


def _plain(value: Any) -> Any:
    if isinstance(value, float):
        return round(value, 4) if math.isfinite(value) else None
    if isinstance(value, date):
        return value.isoformat()
    return label(value) if isinstance(value, str) else value


@dataclass(frozen=True)
class Rows:
    names: list[str]
    rows: list[tuple[Any, ...]]

    def __len__(self) -> int:
        return len(self.rows)

    def __iter__(self) -> Iterator[Record]:
        return (dict(zip(self.names, row, strict=True)) for row in self.rows)

    def __getitem__(self, name: str) -> list[Any]:
        """A column, ready for a chart."""
        at = self.names.index(name)
        return [_plain(row[at]) for row in self.rows]

    @property
    def first(self) -> Record:
        """Empty if there are no rows."""
        return next(iter(self), {})

    def by(self, name: str) -> dict[Any, "Rows"]:
        at = self.names.index(name)
        groups: dict[Any, list[tuple[Any, ...]]] = {}
        for row in self.rows:
            groups.setdefault(row[at], []).append(row)
        return {key: Rows(self.names, rows) for key, rows in groups.items()}

    def where(self, name: str, *values: object) -> "Rows":
        at = self.names.index(name)
        return Rows(self.names, [row for row in self.rows if row[at] in values])


@dataclass
class Reader:
    """Runs queries, which may use the tables `shown` and `leads` of these sites."""

    warehouse: duckdb.DuckDBPyConnection
    site_ids: Sequence[str]
    _split: dict[str, dict[str, Rows]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.warehouse.execute(_SHOWN, {"sites": list(self.site_ids)})
        self.warehouse.execute(_LEADS)

    def __call__(self, query: str, **given: object) -> Rows:
        cursor = self.warehouse.execute(query, given)
        return Rows([column[0] for column in cursor.description], cursor.fetchall())

    def of_site(self, query: str, site_id: str) -> Rows:
        if query not in self._split:
            rows = self(query)
            self._split[query] = {"": Rows(rows.names, [])} | rows.by("site_id")
        return self._split[query].get(site_id, self._split[query][""])


@dataclass(frozen=True)
class Site:
    """Gives one site its rows of a query, which has a column `site_id` and covers every site."""

    reader: Reader
    site_id: str

    def __call__(self, query: str) -> Rows:
        return self.reader.of_site(query, self.site_id)

    @property
    def best(self) -> Record:
        """The best estimate of GHI."""
        return self("from best_estimates where variable = 'ghi'").first

    @property
    def lead(self) -> Record:
        return self("from leads").first
