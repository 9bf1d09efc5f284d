-- One row per hour that a correction may learn from or read.
{{ config(materialized="replaced_view", access="private") }}
select site_key, series_id, start_utc, value_w_m2, is_night
from {{ sampled_hours(ref("int_source_hours")) }}
anti join {{ barred_days(ref("faults"), by_the_hour=true) }} using (series_id, date)
where is_usable
