-- One row per hour of each airport series. Reflection between snow and cloud can carry the model
-- past the top of the atmosphere, where it is held.
{{ config(materialized="replaced_view") }}
with
    series as (
        select site_key, series_id, product
        from {{ ref("int_source_series") }}
        where is_airport_model
    ),
    sunlit as (
        select *, {{ transmittance_of("product") }} as own_tc
        from {{ ref("int_airport_skies") }}
        inner join series using (site_key)
    )
select
    site_key,
    series_id,
    start_utc,
    date,
    least(cloudless_w_m2 * own_tc, toa_w_m2) as value_w_m2,
    false as is_interpolated,
    false as voids_day,
    false as is_night
from sunlit
where has_heights and own_tc is not null
union all
select *, false
from {{ ref("int_airport_gaps") }}
union all
select
    site_key,
    series_id,
    make_timestamp(epoch_us(date) + (3600 * hour - utc_offset_s) * 1000000),
    date,
    0,
    false,
    false,
    true
from {{ ref("int_airport_days") }}
inner join {{ ref("int_sites") }} using (site_key)
cross join range(24) as clock(hour)
where (sunlit_hours >> hour) & 1 = 0
