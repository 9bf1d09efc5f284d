-- One row per site, product and local clock hour that has any weather.
{{ config(materialized="replaced_view") }}
with
    given as (
        select site_id, product, hours.* exclude (site_key, weather_id)
        from {{ ref("int_weather_hours") }} as hours
        inner join (from {{ ref("int_weather_series") }} where not is_airport) using (weather_id)
        union all by name
        from
            {{
                weather_of_reports(
                    source("raw", "reports"),
                    ref("int_site_files"),
                    ref("int_sites"),
                )
            }}
    )
select
    site_id,
    product,
    start_utc,
    {{ local_time("start_utc") }} as start_local,
    {% for name in [
        "temperature_c",
        "dew_point_c",
        "relative_humidity_pct",
        "pressure_kpa",
        "wind_speed_m_s",
        "wind_direction_deg",
        "albedo",
    ] %}
        round({{ name }}::double, 4) as {{ name }},
    {% endfor %}
from {{ with_moisture("given") }} as hours
inner join (select site_id, utc_offset_s from {{ ref("int_sites") }}) using (site_id)
where
    coalesce({% for name in air_columns() %}hours.{{ name }}, {% endfor %} hours.wind_direction_deg)
    is not null
