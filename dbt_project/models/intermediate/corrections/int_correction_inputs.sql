-- One row per usable daylight hour of each estimate that can be corrected, with what the fits
-- read.
{{ config(materialized="view") }}
select
    site_id,
    series_id,
    start_utc,
    date,
    is_pairable,
    (date - date '1970-01-01') * 24::double + hour as hour_number,
    value_w_m2,
    toa_w_m2 * clear_transmittance as clear_sky_w_m2,
    {{ signed_cos_zenith() }} as signed_cos_zenith
from {{ in_batch("int_hours_screened") }}
semi join
    (from {{ ref("int_sampled_series") }} where kind != 'ground' and variable = 'ghi') using (
        series_id
    )
inner join (from {{ in_batch("int_site_hours") }} where is_daylight) using (site_id, start_utc)
inner join (select site_id, clear_transmittance from {{ ref("int_sites") }}) using (site_id)
where is_usable
