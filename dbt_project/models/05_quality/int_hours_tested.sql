-- One row per hour of each series that comes as samples, with the tests that its samples failed.
-- `is_night` marks hours that are known to be dark, for whom it spares working out their sun.
{{ config(materialized="replaced_view") }}
select
    site_key,
    series_id,
    start_utc,
    date,
    value_w_m2,
    value_w_m2 as unscreened_w_m2,
    failed,
    false as is_interpolated,
    is_night
from {{ ref("int_samples_tested") }}
where is_hour
union all
select * replace (coalesce(unscreened_w_m2, value_w_m2) as unscreened_w_m2), false
from {{ ref("int_hours_aligned") }}
