"""Temporary tables from which the summary and the report both quote, so that they agree."""

from collections.abc import Sequence

import duckdb

from sunhouse.seeds import seed_rows
from sunhouse.warehouse import read_our_tables, sql_text

# The series that pages show: no trial, no correction that changed nothing, and only the planes of
# the best estimate and of the station's record. A sensor that `is_joined_in` that record is a mere
# member of it, unless it is the best estimate itself.
# How each was made is worked out from the seed, since an earlier release's `series` does not say.
_PATTERNS = ", ".join(
    f"({sql_text(row['derivation'])}, {sql_text(row['name_pattern'])})"
    for row in seed_rows("derivations")
    if row["name_pattern"].startswith("{}_")
)
_SHOWN = f"""
create or replace temp table shown as
with every as (
    from series union all by name
    select null::varchar as derivation, null::varchar as source_product,
        null::integer as sample_step_s where false
),
stations as (
    select site_id, product from every where kind = 'ground' and variable = 'ghi'
    qualify derivation = 'joined' or count(derivation) over (partition by site_id) = 0
),
made as (
    select distinct site_id, format(pattern, product) as product, 'corrected' as kind, made_by,
        series.product as made_of
    from series cross join (values {_PATTERNS}) as patterns(made_by, pattern)
)
select series.*, best.product is not null as is_best, coalesce(made_by, '') as made_by, made_of,
    kind = 'ground' and derivation is null
        and bool_or(derivation = 'joined') over (partition by site_id, variable) is true
        as is_joined_in,
    is_joined_in and not is_best as is_member,
    count(*) filter (kind = 'ground' and derivation is null) over (partition by site_id, variable)
        as n_sensors
from every as series
left join made using (site_id, product, kind)
left join best_estimates as best using (site_id, product, variable)
where coalesce(site_id in $sites::varchar[], true) and (is_best or not is_trial and not (
    coalesce(made_by = 'corrected', false)
    and (site_id, made_of) in (select (site_id, product) from corrections where method = 'none'))
    and (derivation is distinct from 'transposed'
        or (site_id, source_product) in (select (site_id, product) from stations)))
"""
# The comparison that a site's page leads with: that of the best estimate's source if it has one.
# It is against the record that trains the corrections, or else the joined one, before any lone
# sensor. `adapted` is the series that was made from it.
_LEADS = """
create or replace temp table leads as
with scores as (
    select *, (reference_site_id, reference) in (select (site_id, product) from station_faults)
        as is_faulty,
        (site_id, reference) in (select (site_id, reference) from corrections) is true as is_judge,
        (reference_site_id, reference, variable)
            in (select (site_id, product, variable) from shown where is_joined_in) as is_lone
    from validation inner join shown using (site_id, product, variable)
    where variable = 'ghi' and subset = 'all'
)
select site_id, own.product, own.reference, own.reference_site_id, own.resolution, own.mbe_pct,
    own.rmse_pct, own.is_faulty, own.is_faulty or own.is_short_record as is_doubtful,
    made.product as adapted, made.is_in_sample
from (from scores where kind != 'corrected') as own
left join (from shown where is_best and variable = 'ghi') as best using (site_id)
left join (from scores where kind = 'corrected') as made
    on own.site_id = made.site_id
    and (made.is_best or made.made_of = own.product)
qualify row_number() over (
    partition by own.site_id
    order by own.is_lone and not own.is_judge, own.is_faulty,
        own.product = coalesce(best.made_of, best.product) desc, own.is_judge desc,
        ['hourly', 'daily', 'monthly'].list_position(own.resolution), round(own.rmse_pct, 3),
        own.product, own.reference, made.is_best desc, made.product, made.is_in_sample desc
) = 1
"""
# An earlier release's warehouse has only the trends of whole years until it is refreshed.
_OF_WHOLE_YEARS = """(
    select site_id, product, variable, first_year as from_year, last_year as to_year, first_year,
        last_year, 'year' as season, slope_pct_per_decade, is_significant, has_break, mean_w_m2,
        1000 * slope_low_adjusted_w_m2_per_year / mean_w_m2 as slope_low_pct_per_decade,
        1000 * slope_high_adjusted_w_m2_per_year / mean_w_m2 as slope_high_pct_per_decade,
        12 * n_years as n_months, fault, true as is_whole_record, false as is_network,
        (site_id, product, variable) in (select (site_id, product, variable) from best_estimates)
            as is_recommended,
        null::integer as n_stations, null::integer as n_agreeing
    from trends left join (select site_id, product, fault from station_faults)
        using (site_id, product)
    where month = 0)"""
_TRENDS = """
create or replace temp view worded_trends as
select *,
    case when not is_significant then 'may be chance'
        when variable = 'lwd' then if(slope_pct_per_decade > 0, 'rising', 'falling')
        when slope_pct_per_decade > 0 then 'brightening' else 'dimming' end
    || case when has_break and is_network then '; many breaks' when has_break then '; spans a break'
        when fault is not null then '; faulty sensor' else '' end as verdict
from {trends};
create or replace temp view site_trends as
from worded_trends
where is_recommended and is_whole_record and not is_network and season = 'year'
    and variable = 'ghi';
-- A few years of a satellite at scattered projects are no study of a region.
create or replace temp view leading_trends as
from worded_trends as own
where is_network and is_recommended and variable in ('ghi', 'sunshine') and site_id in (
    select site_id from worded_trends
    where is_network and (
        last_year - first_year >= 15
        or product in (select product from series where kind = 'ground')
    )
)
"""


def prepare_views(
    warehouse: duckdb.DuckDBPyConnection, site_ids: Sequence[str] | None = None
) -> None:
    """Makes `shown` and `leads` for these sites or for all, and the views `worded_trends`,
    `site_trends` and `leading_trends`."""
    read_our_tables(warehouse)
    warehouse.execute(_SHOWN, {"sites": None if site_ids is None else list(site_ids)})
    warehouse.execute(_LEADS)
    is_built = warehouse.execute(
        "from information_schema.tables "
        "where (table_schema, table_name) = ('main', 'period_trends')"
    ).fetchall()
    warehouse.execute(_TRENDS.format(trends="period_trends" if is_built else _OF_WHOLE_YEARS))
