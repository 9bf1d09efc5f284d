-- One row per airport and sunlit hour, with the model's inputs and the fallbacks that it used.
{{ config(materialized="replaced_view") }}
select
    site_id,
    start_utc,
    date,
    value_w_m2,
    cloudless_w_m2::double as cloudless_w_m2,
    value_w_m2 / nullif(cloudless_w_m2, 0) as cloud_transmittance,
    sky_cover,
    dew_point_c,
    pressure_kpa,
    has_snow,
    {% for name in ["cloud_fallback", "dew_point_fallback", "pressure_fallback"] %}
        {{ fallbacks() }} [{{ name }}] as {{ name }},
    {% endfor %}
    snow_fallback
from {{ ref("int_modelled_hours") }}
inner join {{ ref("int_snow_days") }} using (site_key, date)
