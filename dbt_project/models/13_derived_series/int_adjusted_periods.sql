-- One row per day or month of each series that is corrected, mapped or homogenised at that
-- resolution.
{{ partitioned_by(ref("int_derived_builds"), reads="days") }}
with
    daily as (
        select
            site_id,
            variable,
            series_id as source_id,
            method,
            parameters,
            season_weights,
            {{ series_id("product || '_corrected'") }} as corrected_id
        from {{ in_batch(ref("corrections")) }}
        where resolution = 'day' and method is not null
    ),
    periods as (
        select
            site_id,
            corrected_id as series_id,
            source_id,
            'day' as resolution,
            date,
            days.value_w_m2 as source_w_m2,
            least(
                days.value_w_m2
                + season_weights[month(date)]
                * (corrected_ghi(method, parameters, days.value_w_m2, 0, 0) - days.value_w_m2),
                {{ physical_ceiling("false") }}
            ) as value_w_m2
        from
            (
                select * exclude (site_id)
                from {{ in_batch(ref("int_source_days")) }}
                where value_w_m2 is not null
            ) as days
        inner join daily on days.series_id = daily.source_id
        inner join
            (from {{ in_batch(ref("int_site_days")) }} semi join daily using (site_id)) using (
                site_id, date
            )
        union all
        select
            site_id, mapped_id, source_id, resolution, start_local::date, source_w_m2, mapped_w_m2
        from {{ in_batch(ref("splice_values")) }}
        inner join {{ ref("int_splice_plans") }} using (site_id, plan_id, resolution)
        where resolution != 'hour' and mapped_w_m2 is not null
    )
select *, coalesce(value_w_m2 / nullif(source_w_m2, 0), 1) as ratio
from periods
union all
select site_id, homogenised_id, source_id, 'month', date, source_w_m2, source_w_m2 * ratio, ratio
from {{ ref("int_homogenised_months") }}
