-- One row per site and local month in which it may have data.
{{ config(materialized="replaced_view", access="private") }}
with
    spans as (
        -- An hour moved from a snapshot may fall just outside the samples' span.
        select
            site_id,
            resolution = 'sample' as has_hours,
            first_local - to_seconds(coalesce(step_s, 0) * is_snapshot::integer / 2) as first_local,
            last_local + to_seconds(coalesce(step_s - 1, 0)) as last_local
        from {{ in_batch(ref("int_segments")) }}
        union all
        select site_id, true, first_stamp - interval 14 hour, last_stamp + interval 15 hour
        from {{ source("raw", "report_months") }}
        where {{ is_in_batch() }}
    ),
    months as (
        select
            site_id,
            has_hours,
            unnest(
                generate_series(date_trunc('month', first_local), last_local, interval 1 month)
            )::date as date
        from spans
    )
select site_id, hash(site_id) as site_key, date, bool_or(has_hours) as has_hours
from months
group by all
