-- One row per series and local clock hour that has a value.
{{ config(materialized="replaced_view") }}
with
    hours as (
        select
            site_id,
            product,
            variable,
            has_clear_sky_index,
            hours.*,
            is_filled is true as is_filled,
            {{ local_time("start_utc") }} as start_local
        from {{ ref("int_hours") }} as hours
        inner join {{ ref("int_series") }} using (site_key, series_id)
        inner join {{ ref("int_sites") }} using (site_key, site_id)
        left join
            (
                select series_id as source_id, start_utc, true as is_filled
                from {{ ref("int_grid_fills") }}
            ) using (source_id, start_utc)
        where value_w_m2 is not null
    )
select
    site_id,
    product,
    variable,
    start_utc,
    start_local,
    value_w_m2,
    is_usable,
    unusable_reason,
    is_interpolated,
    degrees(acos(cos_zenith)) as zenith_deg,
    {{ signed_cos_zenith() }} as signed_cos_zenith,
    is_daylight,
    toa_w_m2::double as toa_w_m2,
    clear_sky_w_m2::double as clear_sky_w_m2,
    case
        when has_clear_sky_index and is_daylight then value_w_m2 / nullif(hours.clear_sky_w_m2, 0)
    end as clear_sky_index,
    is_filled
from
    {{ with_sun("hours", ref("int_sites"), ref("int_ephemeris"), ref("int_clear_hours")) }} as hours
