-- One row per series and local day that fails a test of whole days.
{{ partitioned_by(ref("int_site_builds"), reads="days") }}
with
    series as (from {{ ref("int_sampled_series") }} where {{ is_in_batch() }}),
    records as (
        select
            series_id,
            min(first_local)::date - 1 as first_date,
            max(last_local)::date + 1 as last_date
        from {{ ref("int_segments") }}
        group by all
    ),
    spans as (
        select series_id, null::date as from_date, null::date as to_date, 'misplaced' as test
        from series
        semi join (from {{ ref("int_misplaced_sites") }} where is_shown_by_sun) using (site_id)
        union all
        select
            series.series_id,
            if(is_from_start, null, from_date),
            if(is_to_end, null, to_date),
            'unit_change'
        from {{ ref("int_unit_changes") }}
        inner join series using (site_id, product)
        where list_contains(variables, variable)
        union all
        select series_id, from_date, to_date, 'dead_sensor'
        from {{ ref("int_dead_spans") }}
        union all
        -- An estimate may repeat by design, as where a typical year stands in.
        select series_id, from_date, to_date, 'repeated'
        from {{ ref("int_repeats") }}
        semi join (from series where kind = 'ground') using (series_id)
    ),
    days as (
        select
            site_id,
            series_id,
            test,
            unnest(
                generate_series(
                    coalesce(from_date, first_date), coalesce(to_date, last_date), interval 1 day
                )
            )::date as date
        from spans
        inner join series using (series_id)
        inner join records using (series_id)
    )
select site_id, series_id, date, arg_min(test, list_position({{ day_tests() }}, test)) as test
from days
group by all
