-- One row per airport and sunlit hour, with the model's inputs and the fallbacks that it used.
{{ config(materialized="replaced_view") }}
select
    series.site_id,
    air.start_utc,
    air.date,
    hours.value_w_m2,
    air.cloudless_w_m2,
    hours.value_w_m2 / nullif(air.cloudless_w_m2, 0) as cloud_transmittance,
    skies.sky_cover,
    air.dew_point_c,
    air.pressure_kpa,
    snow.has_snow,
    case
        when hours.value_w_m2 is null
        then 'cloud_missing'
        when hours.is_interpolated
        then 'cloud_interpolated'
        else {{ sky_rules() }} [skies.rule]
    end as cloud_fallback,
    air.dew_point_fallback,
    air.pressure_fallback,
    snow.snow_fallback
from {{ ref("int_airport_air") }} as air
inner join {{ ref("int_airport_hours") }} as hours using (site_key, start_utc)
inner join
    (from {{ ref("int_source_series") }} where product = 'meyers_dale') as series
    on hours.series_id = series.series_id
inner join
    {{ ref("int_snow_days") }} as snow on air.site_key = snow.site_key and air.date = snow.date
left join
    {{ ref("int_airport_skies") }} as skies
    on air.site_key = skies.site_key
    and air.start_utc = skies.start_utc
