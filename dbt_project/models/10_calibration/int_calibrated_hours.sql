-- One row per sunlit hour with reports of each calibrated series, beside the printed model's value.
{{ config(materialized="replaced_view", access="private") }}
with
    months as (
        select
            site_key, month, hash(site_id, 'meyers_dale_calibrated', 'ghi') as series_id, parameters
        from {{ in_batch(ref("int_airport_eras")) }}
        inner join {{ ref("int_calibrations") }} using (site_id, site_key, era)
    )
select
    series_id,
    start_utc,
    date,
    printed_w_m2 as raw_w_m2,
    {{ calibrated_hour("parameters") }} as new_w_m2
from {{ in_batch(ref("int_calibration_hours"), "site_key") }} as hours
inner join months on hours.site_key = months.site_key and {{ month_of("date") }} = month
