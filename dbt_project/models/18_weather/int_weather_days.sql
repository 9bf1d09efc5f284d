-- One row per product that has weather and local day, with what the Sandia method weighs.
{{ partitioned_by(ref("int_site_builds")) }}

with
    files as (
        from {{ in_batch(ref("int_site_files")) }}
        semi join (from {{ ref("int_weather_series") }} where is_airport) using (site_id)
    ),
    given as (
        from {{ in_batch(ref("int_weather_hours"), "site_key") }}
        inner join (from {{ ref("int_weather_series") }} where not is_airport) using (weather_id)
        union all by name
        from {{ weather_of_reports(source("raw", "reports"), "files", ref("int_sites")) }}
    )
select
    site_id,
    product,
    {{ local_time("start_utc") }}::date as date,
    -- Rounded, so that the order of a sum breaks no tie. Three-hourly reports give eight hours.
    {% for name, column in [
        ("temperature", "temperature_c"),
        ("dew_point", "dew_point_c"),
        ("wind", "wind_speed_m_s"),
    ] %}
        {% for statistic in ["avg", "max"] + ["min"] * (name != "wind") %}
            if(count({{ column }}) >= 8, round({{ statistic }} ({{ column }}), 3), null)::float
            as {{ name }}_{{ statistic }},
        {% endfor %}
    {% endfor %}
from {{ with_moisture("given") }}
inner join (select site_id, utc_offset_s from {{ ref("int_sites") }}) using (site_id)
group by site_id, product, date
