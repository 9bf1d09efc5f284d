-- One row per series and local clock hour that has a value.
{{ config(materialized="view") }}
select
    hours.site_id,
    product,
    variable,
    hours.start_utc,
    sun.date + to_hours(sun.hour) as start_local,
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
        when variable in ('ghi', 'ghi_clear') and is_daylight
        then value_w_m2 / nullif(clear_sky_w_m2, 0)
    end as clear_sky_index
from {{ ref("int_hours") }} as hours
inner join {{ ref("int_series") }} using (site_id, series_id)
inner join
    {{ ref("int_site_hours") }} as sun
    on hours.site_id = sun.site_id
    and hours.start_utc = sun.start_utc
where value_w_m2 is not null
