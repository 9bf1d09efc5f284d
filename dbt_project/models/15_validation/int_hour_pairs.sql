-- One row per match and hour that both series have, if the sun is high enough at both its ends.
{{ config(materialized="ephemeral") }}
with
    matches as (
        select *, hash(site_id, reference_id) as ground_id
        from {{ in_batch(ref("int_matches")) }}
        inner join (select site_id, utc_offset_s from {{ ref("int_sites") }}) using (site_id)
    ),
    stations as (
        select distinct ground_id, site_key, reference_site_key, reference_id from matches
    ),
    measured as (
        select ground_id, stations.site_key, start_utc, value_w_m2, unscreened_w_m2, is_usable
        from {{ ref("int_source_hours") }} as hours
        inner join
            stations on hours.site_key = reference_site_key and hours.series_id = reference_id
        where not is_night and not is_modelled
    ),
    ground as (
        from
            {{
                with_sun(
                    "measured",
                    ref("int_sites"),
                    ref("int_ephemeris"),
                    ref("int_clear_hours"),
                    above=lowest_pairable(),
                )
            }}
        where is_pairable
    )
select
    match_id,
    start_utc,
    estimates.value_w_m2 as estimate_w_m2,
    ground.value_w_m2 as reference_w_m2,
    estimates.is_usable and ground.is_usable as is_usable,
    estimates.unscreened_w_m2 as unscreened_estimate_w_m2,
    ground.unscreened_w_m2 as unscreened_reference_w_m2,
    estimates.date,
    hour({{ local_time("start_utc") }})::tinyint as hour,
    cos_zenith,
    is_morning,
    toa_w_m2,
    clear_sky_w_m2
from {{ in_batch(ref("int_hours"), "site_key") }} as estimates
inner join matches using (series_id)
anti join
    (select series_id as source_id, start_utc from {{ ref("int_grid_fills") }}) using (
        source_id, start_utc
    )
inner join ground using (ground_id, start_utc)
where estimates.value_w_m2 is not null and not estimates.is_night
