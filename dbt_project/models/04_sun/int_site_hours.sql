-- One row per site and local clock hour of the months in which it may have hours.
{{ config(materialized="replaced_view", access="private") }}
select
    site_key,
    {{ utc_time("start_local") }} as start_utc,
    start_local::date as date,
    hour(start_local)::tinyint as hour
from
    (
        select
            site_key,
            utc_offset_s,
            make_timestamp(
                epoch_us(date) + unnest(range(24 * {{ days_in_month("date") }})) * 3600000000
            ) as start_local
        from {{ ref("int_site_months") }}
        inner join {{ ref("int_sites") }} using (site_key)
        where has_hours
    )
