-- One row per usable daylight hour of each estimate that can be corrected, with what the fits
-- read.
{{ config(materialized="replaced_view", access="private") }}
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
from {{ in_batch(ref("int_hours_screened"), "site_key") }}
semi join
    (from {{ ref("int_sampled_series") }} where kind != 'ground' and variable = 'ghi') using (
        series_id
    )
inner join
    (from {{ in_batch(ref("int_sunlit_hours"), "site_key") }} where is_daylight) using (
        site_key, start_utc, date
    )
inner join
    (select site_id, site_key, clear_transmittance from {{ ref("int_sites") }}) using (site_key)
where is_usable
