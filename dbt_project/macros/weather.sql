{# The columns of weather that average as plain numbers, as a direction does not. #}
{% macro air_columns() %}
    {{
        return(
            [
                "temperature_c",
                "dew_point_c",
                "relative_humidity_pct",
                "pressure_kpa",
                "wind_speed_m_s",
                "albedo",
            ]
        )
    }}
{% endmacro %}

{# The direction of the mean wind, from 0 up to 360; NULL in a calm. #}
{% macro mean_direction(weight) -%}
    {% set force = weight ~ " * nullif(coalesce(wind_speed_m_s, 1), 0)" %}
    (
        round(
            degrees(
                atan2(
                    sum({{ force }} * sin(radians(wind_direction_deg))),
                    sum({{ force }} * cos(radians(wind_direction_deg)))
                )
            )
            + 360,
            1
        )
        % 360
    )
{%- endmacro %}

{# The logarithm of saturation vapour pressure over that at 0 C (Alduchov and Eskridge 1996). #}
{% macro magnus(celsius) -%}(17.625 * {{ celsius }} / (243.04 + {{ celsius }})) {%- endmacro %}

{# Hours of weather, with the dew point from the humidity or the reverse where one is lacking. #}
{% macro with_moisture(hours) -%}
    {% set vapour = (
        "(ln(nullif(least(relative_humidity_pct, 100), 0) / 100) + "
        ~ magnus("temperature_c")
        ~ ")"
    ) %}
    {% set humidity = (
        "100 * exp(" ~ magnus("dew_point_c") ~ " - " ~ magnus("temperature_c") ~ ")"
    ) %}
    (
        select
            * replace (
                case
                    when dew_point_c is null and relative_humidity_pct is not null
                    then 243.04 * {{ vapour }} / (17.625 - {{ vapour }})
                    else dew_point_c
                end as dew_point_c,
                case
                    when coalesce(relative_humidity_pct, {{ humidity }}) > 100
                    then 100
                    else coalesce(relative_humidity_pct, {{ humidity }})
                end as relative_humidity_pct
            )
        from {{ hours }}
    )
{%- endmacro %}

{#
    The mean of the reports within each local clock hour; of overlapping files, the higher rank's.
    Reports of a typical year are left out, since its file gives its weather as a product.
#}
{% macro weather_of_reports(reports, files, sites) -%}
    (
        with
            by_file as (
                select
                    site_id,
                    elevation_m,
                    rank,
                    {{
                        utc_time(
                            "date_trunc('hour', case when is_site_time then stamp else "
                            ~ local_time("stamp")
                            ~ " end)"
                        )
                    }} as start_utc,
                    avg(temperature_c) as temperature_c,
                    avg(dew_point_c) as dew_point_c,
                    avg(pressure_hpa) as pressure_hpa,
                    avg(altimeter_hpa) as altimeter_hpa,
                    avg(sea_level_hpa) as sea_level_hpa,
                    avg(wind_speed_m_s) as wind_speed_m_s,
                    {{ mean_direction("1") }} as wind_direction_deg
                from {{ reports }}
                inner join
                    (
                        select site_id, file_id, rank, utc_offset_s, elevation_m
                        from {{ files }}
                        inner join {{ sites }} using (site_id)
                        where not has_typical_reports
                    ) using (site_id, file_id)
                group by site_id, elevation_m, rank, start_utc
            ),
            settled as (
                select site_id, elevation_m, start_utc, arg_max(columns('_(c|hpa|m_s|deg)$'), rank)
                from by_file
                group by site_id, elevation_m, start_utc
            )
        select
            site_id,
            'airport' as product,
            start_utc,
            temperature_c,
            dew_point_c,
            null::double as relative_humidity_pct,
            {{ station_pressure_kpa() }} as pressure_kpa,
            wind_speed_m_s,
            wind_direction_deg
        from settled
    )
{%- endmacro %}

{# From an airport's pressure_hpa, else its altimeter_hpa, else its sea_level_hpa, at elevation_m. #}
{% macro station_pressure_kpa() -%}
    coalesce(
        pressure_hpa,
        (altimeter_hpa ^ 0.190284 - 8.4229e-5 * elevation_m) ^ (1 / 0.190284),
        sea_level_hpa * exp(
            - elevation_m / (29.27 * (coalesce(temperature_c, 15) + 273.15 + 0.00325 * elevation_m))
        )
    )
    / 10
{%- endmacro %}
