-- One row per day or month that a source gives as such.
{{ config(materialized="view") }}
select
    streams.site_id,
    series_id,
    resolution,
    {{ local_time("start_utc") }}::date as date,
    if(failed = 0, samples.value_w_m2, null) as value_w_m2,
    samples.value_w_m2 as unscreened_w_m2,
    false as is_filled
from {{ in_batch("int_samples_tested") }} as samples
inner join (from {{ in_batch("int_streams") }} where is_period) as streams using (stream_id)
