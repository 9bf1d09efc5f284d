{# What `sun_over` needs to know of a place. #}
{% macro place_terms(latitude="latitude", longitude="longitude") -%}
    sin(radians({{ latitude }})) as sin_lat,
    cos(radians({{ latitude }})) as cos_lat,
    sin(radians({{ longitude }})) as sin_lon,
    cos(radians({{ longitude }})) as cos_lon
{%- endmacro %}

{# The sun's place at the middle of each distinct interval of (start_utc, length_s), by the exact algorithm. #}
{% macro ephemeris_of(intervals) -%}
    (
        select
            start_utc,
            length_s,
            unnest(solar_ephemeris(start_utc + to_milliseconds(length_s * 500::bigint)))
        from (select distinct start_utc, length_s from {{ intervals }})
    )
{%- endmacro %}

{# What `sun_angles` needs to know of a row of an ephemeris, and of an interval's length. #}
{% macro ephemeris_terms() -%}
    sin(radians(declination_deg)) as sin_dec,
    cos(radians(declination_deg)) as cos_dec,
    sin(radians(hour_angle_deg)) as sin_greenwich,
    cos(radians(hour_angle_deg)) as cos_greenwich
{%- endmacro %}

{% macro length_terms(length_s="length_s") -%}
    {{ length_s }} * pi() / 86400 as half,
    sin(half) as sin_half,
    cos(half) as cos_half,
    coalesce(sin_half / nullif(half, 0), 1) as flattening
{%- endmacro %}

{#
    Adds the sun to intervals that carry the terms of their place, ephemeris and length; a row costs a
    few products. `cos_zenith` is at the middle; `toa_w_m2` is the exact mean, sunrise included.
    `above` keeps the intervals whose cos Z is over it.
#}
{% macro sun_angles(intervals, above=none) -%}
    {% set to_edge = (
        "level + swing * (cos_hour_angle * cos_half %s abs(sin_hour_angle) * sin_half)"
    ) %}
    {# Hour angles from noon: the sunlit part before midnight, and how much lies after it. #}
    {% set first, last = (
        "least(greatest(angle - half, - sunset), sunset)",
        "least(angle + half, sunset)",
    ) %}
    {% set after = "greatest(angle + half + sunset - 2 * pi(), 0)" %}
    (
        with
            angles as (
                select
                    *,
                    sin_lat * sin_dec as level,
                    cos_lat * cos_dec as swing,
                    cos_greenwich * cos_lon - sin_greenwich * sin_lon as cos_hour_angle,
                    sin_greenwich * cos_lon + cos_greenwich * sin_lon as sin_hour_angle
                from {{ intervals }}
            ),
            middles as (select *, level + swing * cos_hour_angle as middle from angles),
            lights as (
                select
                    *,
                    -- 0 is dark, 2 is lit throughout; cos Z moves no faster than the hour angle.
                    case
                        when middle <= - half
                        then 0
                        when middle > half
                        then 2
                        when
                            case
                                when cos_hour_angle > cos_half
                                then level + swing
                                else {{ to_edge % "+" }}
                            end
                            <= 1e-6
                        then 0
                        when
                            case
                                when cos_hour_angle < - cos_half
                                then level - swing
                                else {{ to_edge % "-" }}
                            end
                            >= 0
                        then 2
                        else 1
                    end as light
                from middles
                {% if above %} where middle > {{ above }} {% endif %}
            ),
            horizons as (
                select
                    *,
                    case
                        when light = 1 then acos(least(greatest(- level / swing, -1), 1))
                    end as sunset,
                    case when light = 1 then abs(atan2(sin_hour_angle, cos_hour_angle)) end as angle
                from lights
            )
        select
            * exclude (
                half,
                sin_half,
                cos_half,
                flattening,
                sin_greenwich,
                cos_greenwich,
                middle,
                light,
                sunset,
                angle
            ),
            case when abs(middle) > 1 then sign(middle) else middle end as cos_zenith,
            {{ to_edge % "-" }} as edge_cos_zenith,
            light > 0 as is_sunlit,
            case
                when light = 0
                then 0
                when light = 2
                then normal_w_m2 * (level + swing * cos_hour_angle * flattening)
                -- One sunrise or sunset, as in nearly all the rest.
                when angle - half > - sunset and angle + half + sunset < 2 * pi()
                then
                    normal_w_m2 * greatest(
                        level * (sunset - angle + half) + swing * (sin(sunset) - sin(angle - half)),
                        0
                    )
                    / (2 * half)
                else
                    normal_w_m2 * greatest(
                        level * ({{ last }} - {{ first }} + {{ after }})
                        + swing
                        * (
                            sin({{ last }})
                            - sin({{ first }})
                            + sin({{ after }} - sunset)
                            + sin(sunset)
                        ),
                        0
                    )
                    / (2 * half)
            end as toa_w_m2,
            case
                when light = 1
                then ({{ last }} - {{ first }} + {{ after }}) / (2 * half)
                else light / 2
            end as sunlit_share
        from horizons
    )
{%- endmacro %}

{#
    `sun_angles` of intervals (start_utc, length_s; a snapshot has length 0) that carry `place_terms`.
    Further columns of the `ephemeris` are passed on.
#}
{% macro sun_over(intervals, ephemeris=none) -%}
    (
        with
            positions as materialized(
                select
                    * exclude (declination_deg, hour_angle_deg),
                    {{ ephemeris_terms() }},
                    {{ length_terms() }}
                from {{ ephemeris or ephemeris_of(intervals) }}
            ),
            placed as (from {{ intervals }} inner join positions using (start_utc, length_s))
        select *
        from {{ sun_angles("placed") }}
    )
{%- endmacro %}

{% macro cos_of(degrees) -%} cos(radians({{ degrees }})) {%- endmacro %}

{# The default clear sky, as a share of the top of the atmosphere. #}
{% macro clear_transmittance(elevation_m) -%}
    (
        {{ setting("clear_sky.asce_transmittance") }}
        + {{ setting("clear_sky.asce_gain_per_m") }} * {{ elevation_m }}
    )
{%- endmacro %}

{# How a variable rises and falls under a steady sky: the weight with which its gaps are filled. #}
{% macro daily_shape(clear) -%}
    case clear_sky_power when 1 then {{ clear }} when 0.5 then sqrt({{ clear }}) else 1 end::double
{%- endmacro %}

{# Extraterrestrial normal irradiance within 0.2%, where no ephemeris is at hand. #}
{% macro normal_on(date) -%}
    (1366.1 * (1 + 0.0334 * cos(2 * pi() * (dayofyear({{ date }}) - 3) / 365.25)))
{%- endmacro %}
