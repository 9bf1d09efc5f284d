-- One row per hour that a correction may learn from or read.
{{ config(materialized="replaced_view", access="private") }}
select site_key, series_id, start_utc, value_w_m2, is_night
from {{ in_batch(ref("int_hours_screened"), "site_key") }}
anti join {{ ref("int_faulty_days") }} using (series_id, date)
where is_usable
