"""All that the warehouse holds for one series' weather files, by local clock hour."""

import json
from dataclasses import dataclass, field
from difflib import get_close_matches
from functools import cached_property
from typing import Any, NamedTuple

import duckdb
import pandas as pd

from sunhouse.errors import UsageError
from sunhouse.export.weather.mast import Offsets, read_offsets
from sunhouse.settings.weather import Weather
from sunhouse.warehouse import FORMAT_VERSION, read_meta, read_our_tables

_LIGHT = """
select
    start_local,
    max(value_w_m2) filter (variable = 'ghi') as ghi,
    max(value_w_m2) filter (variable = 'dni') as dni,
    max(value_w_m2) filter (variable = 'dhi') as dhi,
    max(value_w_m2) filter (variable = 'lwd' and is_usable) as lwd
from (
    -- A night hour that failed QC is still dark.
    select * replace (if(is_usable, greatest(value_w_m2, 0), 0) as value_w_m2) from hourly
    where site_id = ? and product = ? and (is_usable or toa_w_m2 = 0)
)
group by all order by start_local
"""
_PRODUCTS = """
select product, is_typical_year, is_trial from series
where site_id = ? and variable = 'ghi' and resolution = 'hour' order by n_days desc, product
"""
_BESIDE_THE_BEST = """
with days as (from daily where site_id = $1 and variable = 'ghi')
select best.product, 100 * (sum(own.value_w_m2) / sum(best.value_w_m2) - 1)
from (from days semi join best_estimates using (site_id, product, variable)) as best
inner join (from days where product = $2) as own using (date)
where best.product != own.product group by all having sum(best.value_w_m2) > 0
"""


class Unfit(UsageError):
    """The data do not make the year that was asked for."""


class Place(NamedTuple):
    site_id: str
    name: str
    latitude: float
    longitude: float
    utc_offset_h: float
    elevation_m: float
    is_simulated: bool


@dataclass
class Record:
    warehouse: duckdb.DuckDBPyConnection
    place: Place
    product: str
    is_typical: bool
    light: pd.DataFrame
    """GHI, DNI, DHI and long wave where they are usable."""
    other_products: list[str]
    remarks: list[str] = field(default_factory=list)

    def __str__(self) -> str:
        return f'"{self.product}" at "{self.place.site_id}"'

    @cached_property
    def lit_hours(self) -> pd.DatetimeIndex:
        is_lit = self.light["ghi"] > 0
        return self.light.index[is_lit if is_lit.any() else self.light["ghi"].notna()]

    @property
    def years(self) -> list[int]:
        return [int(year) for year in self.lit_hours.year.unique()]

    @property
    def span(self) -> str:
        return f"from {self.lit_hours[0]:%B %Y} to {self.lit_hours[-1]:%B %Y}"

    @cached_property
    def settings(self) -> Weather:
        [(document,)] = self.warehouse.execute("from raw.settings").fetchall()
        return Weather(**json.loads(document).get("weather", {}))

    @cached_property
    def doubts(self) -> list[str]:
        """What someone who has only the file must know before trusting it."""
        if not _is_current(self.warehouse):
            return []
        faults = self.rows("select fault from station_faults where site_id = ? and product = ?")
        return [
            *(
                f"This is not the site's best estimate ({best}). On the days that they share it "
                f"reads {abs(pct):.1f}% {'above' if pct > 0 else 'below'} that."
                for best, pct in self.rows(_BESIDE_THE_BEST)
            ),
            *(f"CAUTION: {self.product} {fault}." for (fault,) in faults),
        ]

    @cached_property
    def others(self) -> dict[str, pd.Series]:
        """The GHI of the site's other products."""
        site_id = self.place.site_id
        return {name: _light(self.warehouse, site_id, name)["ghi"] for name in self.other_products}

    @cached_property
    def _sources(self) -> dict[str, tuple[str, str]]:
        """The site and product of each, by a name for people, in the order of `weather_sources`."""
        found = {}
        for site_id, product, km, higher_m in self.rows(
            "select weather_site_id, weather_product, distance_km, higher_by_m "
            "from weather_sources where site_id = ? and product = ? order by rank limit 8"
        ):
            label = str(product)
            if site_id != self.place.site_id:
                height = f" and {higher_m:+.0f} m" if higher_m is not None else ""
                label = f"airport {site_id} ({km:.0f} km away{height})"
            found[label] = site_id, product
        return found

    @cached_property
    def offsets(self) -> dict[str, Offsets]:
        """For the sources of weather that the site's mast is compared with."""
        return {
            label: offsets
            for label, source in self._sources.items()
            if (offsets := read_offsets(self.warehouse, self.place.site_id, *source))
        }

    @cached_property
    def weather(self) -> dict[str, pd.DataFrame]:
        """Each source's hours, with the temperature brought to the mast's."""
        found = {}
        for label, (site_id, product) in self._sources.items():
            hours = self.warehouse.execute(
                "select * exclude (site_id, product, start_local) from hourly_weather "
                "where site_id = ? and product = ?",
                [site_id, product],
            ).df()
            hours = _on_clock(hours, self.place.utc_offset_h)
            found[label] = self.offsets[label].applied(hours) if label in self.offsets else hours
        return found

    def rows(self, query: str, *more: object) -> list[tuple[Any, ...]]:
        """A query of the weather's tables, whose first parameters are the site and the product."""
        if not _is_current(self.warehouse):
            raise Unfit("the warehouse was built without weather. Run `sunhouse refresh`.")
        return self.warehouse.execute(query, [self.place.site_id, self.product, *more]).fetchall()


def _on_clock(hours: pd.DataFrame, utc_offset_h: float) -> pd.DataFrame:
    """An airport in another zone may have its hours half an hour off the site's."""
    local = (hours.pop("start_utc") + pd.Timedelta(hours=utc_offset_h)).dt.floor("h")
    hours = hours.set_axis(pd.DatetimeIndex(local)).astype(float).sort_index()
    return hours[~hours.index.duplicated()]


def _is_current(warehouse: duckdb.DuckDBPyConnection) -> bool:
    return int(read_meta(warehouse)["format_version"]) == FORMAT_VERSION


def _light(warehouse: duckdb.DuckDBPyConnection, site_id: str, product: str) -> pd.DataFrame:
    return warehouse.execute(_LIGHT, [site_id, product]).df().set_index("start_local").astype(float)


def _place(warehouse: duckdb.DuckDBPyConnection, site_id: str) -> Place:
    columns = ", ".join(Place._fields).replace("elevation_m", "coalesce(elevation_m, 0)")
    sites = {row[0]: row for row in warehouse.execute(f"select {columns} from sites").fetchall()}
    if site_id not in sites:
        nearest = get_close_matches(site_id, sites, n=1)
        hint = f'Did you mean "{nearest[0]}"?' if nearest else "`sunhouse status` lists them."
        raise UsageError(f'there is no site "{site_id}". {hint}')
    return Place(*sites[site_id])


def _best(warehouse: duckdb.DuckDBPyConnection, site_id: str) -> str | None:
    if not _is_current(warehouse):
        raise UsageError("the warehouse names no best estimate yet. Run `sunhouse refresh`.")
    query = "select max(product) from best_estimates where site_id = ? and variable = 'ghi'"
    [(product,)] = warehouse.execute(query, [site_id]).fetchall()
    return None if product is None else str(product)


def read_record(warehouse: duckdb.DuckDBPyConnection, site_id: str, product: str | None) -> Record:
    """Without a product, the site's best estimate, or else its longest hourly series."""
    read_our_tables(warehouse)
    place, remarks = _place(warehouse, site_id), []
    hourly = warehouse.execute(_PRODUCTS, [site_id]).fetchall()
    offered = [name for name, _, is_trial in hourly if not is_trial]
    if product is None:
        if not offered:
            raise UsageError(f'"{site_id}" has no hourly GHI. Add a file of hours or finer.')
        best = _best(warehouse, site_id)
        product = best if best in offered else offered[0]
        if best and best != product:
            remarks.append(f'The best estimate, "{best}", has no hours, so "{product}" is used.')
    light = _light(warehouse, site_id, str(product))
    if light["ghi"].isna().all():
        listed = f"Hourly there: {', '.join(offered)}." if offered else ""
        raise UsageError(
            f'"{product}" has no hourly GHI at "{site_id}". '
            + (listed or "`sunhouse status` lists the series.")
        )
    is_typical = any(typical for name, typical, _ in hourly if name == product)
    others = [n for n, typical, trial in hourly if n != product and not (typical or trial)]
    others = [] if is_typical else others
    return Record(warehouse, place, str(product), is_typical, light, others, remarks)
