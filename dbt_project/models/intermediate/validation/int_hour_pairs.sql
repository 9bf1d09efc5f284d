-- One row per match and hour that both series have, if the sun is high enough at both its ends.
{{ config(materialized="replaced_view", access="private") }}
with
    matches as (
        select *, hash(site_id, reference_id) as ground_id from {{ in_batch(ref("int_matches")) }}
    ),
    stations as (
        select distinct ground_id, site_key, reference_site_key, reference_id from matches
    ),
    sun as (
        select *
        from {{ in_batch(ref("int_sunlit_hours"), "site_key") }}
        semi join stations using (site_key)
        where is_pairable
    ),
    ground as (
        select ground_id, hours.value_w_m2, hours.unscreened_w_m2, hours.is_usable, sun.*
        from {{ ref("int_hours_screened") }} as hours
        inner join
            stations on hours.site_key = reference_site_key and hours.series_id = reference_id
        inner join sun on stations.site_key = sun.site_key and hours.start_utc = sun.start_utc
    )
select
    match_id,
    start_utc,
    estimates.value_w_m2 as estimate_w_m2,
    ground.value_w_m2 as reference_w_m2,
    estimates.is_usable and ground.is_usable as is_usable,
    estimates.unscreened_w_m2 as unscreened_estimate_w_m2,
    ground.unscreened_w_m2 as unscreened_reference_w_m2,
    ground.date,
    hour,
    cos_zenith,
    is_morning,
    toa_w_m2,
    clear_sky_w_m2
from {{ in_batch(ref("int_hours"), "site_key") }} as estimates
anti join {{ ref("int_fills") }} using (series_id, start_utc)
inner join matches using (series_id)
inner join ground using (ground_id, start_utc)
where estimates.value_w_m2 is not null
