-- One row per day or month that a source gives as such.
{{ config(materialized="replaced_view", access="private") }}
select
    streams.site_id,
    series_id,
    resolution,
    date,
    if(failed = 0 and days.test is null, samples.value_w_m2, null) as value_w_m2,
    samples.value_w_m2 as unscreened_w_m2,
    false as is_filled
from {{ in_batch(ref("int_samples_tested"), "site_key") }} as samples
inner join
    (from {{ in_batch(ref("int_streams")) }} where is_period) as streams using (
        stream_id, series_id
    )
left join {{ ref("int_failed_days") }} as days using (series_id, date)
