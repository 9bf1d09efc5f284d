{# What `sun_over` needs to know of a place. #}
{% macro place_terms(latitude="latitude", longitude="longitude") -%}
    sin(radians({{ latitude }})) as sin_lat,
    cos(radians({{ latitude }})) as cos_lat,
    sin(radians({{ longitude }})) as sin_lon,
    cos(radians({{ longitude }})) as cos_lon
{%- endmacro %}

{# The integral of max(cos Z, 0) over the hour angle, from noon to `angle`. #}
{% macro sunshine_until(angle, level="level", swing="swing") -%}
    {% set turns = "round((" ~ angle ~ ") / (2 * pi()))" %}
    {% set rest = "least(greatest(" ~ angle ~ " - 2 * pi() * " ~ turns ~ ", -sunset), sunset)" %}
    (
        {{ turns }} * 2 * ({{ level }} * sunset + {{ swing }} * sin(sunset))
        + {{ level }} * {{ rest }}
        + {{ swing }} * sin({{ rest }})
    )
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

{#
    Adds the sun to intervals (start_utc, length_s; a snapshot has length 0) that carry `place_terms`.
    Given the `ephemeris`, a row costs a few products. `cos_zenith` is at the middle; `toa_w_m2` is
    the exact mean, sunrise included. `only` = "sunlit" drops the intervals that are dark
    throughout. Further columns of the `ephemeris` are passed on.
#}
{% macro sun_over(intervals, ephemeris=none, only=none) -%}
    (
        with
            positions as materialized(
                select
                    * exclude (declination_deg, hour_angle_deg),
                    length_s * pi() / 86400 as half,
                    sin(radians(declination_deg)) as sin_dec,
                    cos(radians(declination_deg)) as cos_dec,
                    sin(radians(hour_angle_deg)) as sin_greenwich,
                    cos(radians(hour_angle_deg)) as cos_greenwich,
                    sin(half) as sin_half,
                    cos(half) as cos_half
                from {{ ephemeris or ephemeris_of(intervals) }}
            ),
            angles as (
                select
                    *,
                    sin_lat * sin_dec as level,
                    cos_lat * cos_dec as swing,
                    cos_greenwich * cos_lon - sin_greenwich * sin_lon as cos_hour_angle,
                    sin_greenwich * cos_lon + cos_greenwich * sin_lon as sin_hour_angle
                from {{ intervals }}
                inner join positions using (start_utc, length_s)
            ),
            middles as (
                select *, least(greatest(level + swing * cos_hour_angle, -1), 1) as cos_zenith
                from angles
                {% if only == "sunlit" %}
                    where
                        level
                        + swing
                        * if(
                            cos_hour_angle > cos_half,
                            1,
                            cos_hour_angle * cos_half + abs(sin_hour_angle) * sin_half
                        )
                        > 1e-6
                {% endif %}
            ),
            horizons as (
                select
                    *,
                    -- cos Z changes no faster than the hour angle, so other rows cross no horizon.
                    case
                        when abs(cos_zenith) < half
                        then acos(least(greatest(- level / swing, -1), 1))
                    end as sunset,
                    case
                        when abs(cos_zenith) < half then atan2(sin_hour_angle, cos_hour_angle)
                    end as angle
                from middles
            )
        select
            * exclude (half, sin_greenwich, cos_greenwich, sin_half, cos_half, sunset, angle),
            level
            + swing
            * (cos_hour_angle * cos_half - abs(sin_hour_angle) * sin_half) as edge_cos_zenith,
            normal_w_m2 * case
                when cos_zenith <= - half
                then 0
                when half = 0
                then cos_zenith
                when cos_zenith >= half
                then level + swing * cos_hour_angle * sin_half / half
                else
                    greatest(
                        {{ sunshine_until("angle + half") }} - {{ sunshine_until("angle - half") }},
                        0
                    )
                    / (2 * half)
            end as toa_w_m2,
            case
                when cos_zenith <= - half
                then 0
                when cos_zenith >= half
                then 1
                else
                    (
                        {{ sunshine_until("angle + half", 1, 0) }}
                        - {{ sunshine_until("angle - half", 1, 0) }}
                    )
                    / (2 * half)
            end as sunlit_share
        from horizons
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

{#
    How a variable rises and falls under a steady sky: as the clear sky (2), as its root (1) for
    direct normal irradiance, or not at all (0) for long wave.
#}
{% macro shape_of(variable) -%}
    case
        when {{ variable }} in ('lwd', 'lwd_clear') then 0 when {{ variable }} = 'dni' then 1 else 2
    end
{%- endmacro %}

{# The weight with which gaps are judged and filled. #}
{% macro daily_shape(shape, clear) -%}
    case {{ shape }} when 2 then {{ clear }} when 1 then sqrt({{ clear }}) else 1 end::double
{%- endmacro %}
