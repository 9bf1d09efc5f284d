-- One row per hour of each source series.
{{ config(materialized="replaced_view") }}
select *, false as voids_day
from {{ ref("int_hours_screened") }}
union all
select
    site_key,
    series_id,
    start_utc,
    date,
    value_w_m2,
    value_w_m2,
    value_w_m2 is not null,
    case when value_w_m2 is null then 'no_report' end,
    is_interpolated,
    is_night,
    voids_day
from {{ ref("int_airport_hours") }}
