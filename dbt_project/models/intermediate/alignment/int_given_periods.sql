-- One row per day or month that a source gives as such.
{{ config(materialized="view") }}
select
    streams.site_id,
    streams.series_id,
    resolution,
    {{ local_time("start_utc") }}::date as date,
    if(failed = 0 and days.test is null, samples.value_w_m2, null) as value_w_m2,
    samples.value_w_m2 as unscreened_w_m2,
    false as is_filled
from {{ in_batch("int_samples_tested") }} as samples
inner join (from {{ in_batch("int_streams") }} where is_period) as streams using (stream_id)
left join
    {{ ref("int_failed_days") }} as days
    on streams.series_id = days.series_id
    and {{ local_time("start_utc") }}::date = days.date
