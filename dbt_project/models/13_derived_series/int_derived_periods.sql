-- One row per day or month of a derived series that is not made of hours.
{{ config(materialized="replaced_view", access="private") }}
with
    adjusted as (select * from {{ in_batch(ref("int_adjusted_periods")) }}),
    periods as (
        select site_id, series_id, resolution, date, value_w_m2, false as is_filled
        from adjusted
        where value_w_m2 is not null
        union all
        select
            adjusted.site_id,
            adjusted.series_id,
            'day',
            days.date,
            least(days.value_w_m2 * ratio, ceiling_w_m2),
            days.is_filled
        from (from adjusted where resolution = 'month') as adjusted
        inner join
            (
                select
                    series_id,
                    date,
                    value_w_m2,
                    is_filled,
                    {{ physical_ceiling("false") }} as ceiling_w_m2
                from {{ in_batch(ref("int_source_days")) }}
                inner join
                    (
                        from {{ ref("int_source_series") }}
                        where series_id in (select source_id from adjusted)
                    ) using (site_id, series_id)
                inner join
                    (
                        from {{ in_batch(ref("int_site_days")) }} semi join adjusted using (site_id)
                    ) using (site_id, date)
                where value_w_m2 is not null
            ) as days
            on adjusted.source_id = days.series_id
            and adjusted.date = {{ month_of("days.date") }}
        union all
        select site_id, plan_id, resolution, start_local::date, value_w_m2, false
        from {{ in_batch(ref("splice_values")) }}
        where resolution != 'hour'
        union all
        select site_id, series_id, 'day', date, value_w_m2, is_filled
        from {{ ref("int_filled_days") }}
        union all
        select site_id, series_id, 'day', date, value_w_m2, false
        from {{ ref("int_component_days") }}
    )
select *, value_w_m2 as unscreened_w_m2
from periods
