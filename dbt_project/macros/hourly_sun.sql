{# A number for each hour. Those of one clock run without gaps, so that a join on them needs no hashing. #}
{% macro hour_id(start_utc="start_utc") -%}
    (divide(epoch_us({{ start_utc }}), 3600000000) + epoch_us({{ start_utc }}) % 3600000000 * 100)
{%- endmacro %}

{#
    Adds the sun to clock hours (site_key, start_utc), which is quicker than looking it up in a table
    of every site's hours. `clear_sky_w_m2` is the default one unless `clear_hours` is given. `above`
    keeps the hours whose cos Z is over it.
#}
{% macro with_sun(hours, sites, ephemeris, clear_hours=none, above=none) -%}
    {% set of_site = "sin_lat, cos_lat, sin_lon, cos_lon, clear_transmittance, daylight_cos_zenith, pairable_cos_zenith" %}
    (
        with
            placed as (
                select *, {{ length_terms(3600) }}
                from {{ hours }}
                inner join (select site_key, {{ of_site }} from {{ sites }}) using (site_key)
                inner join
                    (select * exclude (start_utc, hour_angle_deg) from {{ ephemeris }})
                    on hour_id = {{ hour_id() }}
            )
        select
            * exclude (
                {{ of_site }},
                hour_id,
                sin_dec,
                cos_dec,
                level,
                swing,
                sin_hour_angle,
                cos_hour_angle,
                edge_cos_zenith,
                first_x,
                first_y,
                first_z,
                last_x,
                last_y,
                last_z
                {% if clear_hours %}, own_clear_w_m2 {% endif %}
            ) replace (
                sun.cos_zenith::float as cos_zenith,
                sun.sunlit_share::float as sunlit_share,
                sun.toa_w_m2::float as toa_w_m2
            ),
            sin_hour_angle < 0 as is_morning,
            sun.cos_zenith > daylight_cos_zenith as is_daylight,
            -- The sun is high enough at both ends; in half an hour cos Z moves by less than 0.14.
            case
                when abs(sun.cos_zenith - pairable_cos_zenith) > 0.14
                then sun.cos_zenith > pairable_cos_zenith
                else
                    least(
                        cos_lat * (cos_lon * first_x + sin_lon * first_y) + sin_lat * first_z,
                        cos_lat * (cos_lon * last_x + sin_lon * last_y) + sin_lat * last_z
                    )
                    >= pairable_cos_zenith
            end as is_pairable,
            floor(
                180 + degrees(
                    atan2(
                        cos_dec * sin_hour_angle,
                        sin_lat * cos_dec * cos_hour_angle - cos_lat * sin_dec
                    )
                )
            )::smallint
            % 360 as azimuth_deg,
            coalesce(
                {{ "own_clear_w_m2," if clear_hours }} (sun.toa_w_m2 * clear_transmittance)::float
            ) as clear_sky_w_m2
        from {{ sun_angles("placed", above) }} as sun
        {% if clear_hours %} left join {{ clear_hours }} using (site_key, start_utc) {% endif %}
    )
{%- endmacro %}

{# A bound for `above` that keeps every pairable hour: its middle is hardly lower than both its ends. #}
{% macro lowest_pairable() -%} pairable_cos_zenith - 0.01 {%- endmacro %}


{# The local clock hours of the `months` in which a site may have hours. #}
{% macro clock_hours(months, sites) -%}
    (
        select
            site_key,
            {{ utc_time("start_local") }} as start_utc,
            start_local::date as date,
            hour(start_local)::tinyint as hour
        from
            (
                select
                    site_key,
                    utc_offset_s,
                    make_timestamp(
                        epoch_us(date)
                        + unnest(range(24 * {{ days_in_month("date") }})) * 3600000000
                    ) as start_local
                from {{ months }}
                inner join {{ sites }} using (site_key)
                where has_hours
            )
    )
{%- endmacro %}
