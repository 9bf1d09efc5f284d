-- What a file says may be anything, so readings are held only to the limits in the settings, and
-- only where they are called usable.
{% set brightest_sun_w_m2 = 1420 %}
with
    sites as (
        select
            abs(latitude) <= 90 and abs(longitude) <= 180 as is_on_earth,
            coast_km >= 0 as coast_is_a_distance
        from {{ ref("sites") }}
    ),
    limited as (
        select
            *,
            case
                variable
                {% for name in ["ghi", "dni", "dhi", "lwd"] %}
                    when '{{ name }}' then {{ setting("qc.physical_" ~ name) }}
                {% endfor %}
            end as limits
        from {{ ref("samples") }}
        where is_usable and not list_contains({{ setting("qc.skip") }}::varchar[], 'physical_limit')
    ),
    samples as (
        select
            {{
                is_ascending(
                    [
                        "limits[1]",
                        "value_w_m2",
                        "limits[2] * " ~ brightest_sun_w_m2 ~ " + limits[4]",
                    ]
                )
            }} as usable_values_are_possible
        from limited
    ),
    hourly as (
        select
            not isnan(value_w_m2) as value_is_a_number,
            is_usable = (unusable_reason is null) as an_unusable_hour_says_why,
            toa_w_m2 between 0 and {{ brightest_sun_w_m2 }} as sun_is_possible,
            -- In half an hour the sun sinks by 7.5 degrees at most.
            zenith_deg < 98 or toa_w_m2 = 0 as night_is_dark
        from {{ ref("hourly") }}
    ),
    daily_weather as (
        select variable in ('precipitation', 'snow_depth') and isfinite(value_mm) as is_a_depth
        from {{ ref("daily_weather") }}
    ),
    meyers_dale_hours as (
        select
            value_w_m2 >= 0
            and cloudless_w_m2 between 0 and {{ brightest_sun_w_m2 }} as sun_is_possible,
            {{ is_ascending([0, "sky_cover", 1]) }} as cover_is_a_share
        from {{ ref("meyers_dale_hours") }}
    ),
    meyers_dale_days as (
        select
            n_hours between 1 and 24 as hours_fit_a_day,
            {{ is_ascending([0, "sky_cover", 1]) }} as cover_is_a_share
        from {{ ref("meyers_dale_days") }}
    ),
    airport_calibrations as (
        select
            {{ is_ascending(["abs(mbe_pct)", "mae_pct", "rmse_pct"]) }} as errors_are_ordered,
            sigma_pct > 0 as has_an_error
        from {{ ref("airport_calibrations") }}
    ),
    sky_cover_by_hour_month as (
        select {{ is_ascending([0, "sky_cover", 1]) }} as cover_is_a_share
        from {{ ref("sky_cover_by_hour_month") }}
    )
    {{
        broken_rules(
            [
                "sites",
                "samples",
                "hourly",
                "daily_weather",
                "meyers_dale_hours",
                "meyers_dale_days",
                "airport_calibrations",
                "sky_cover_by_hour_month",
            ]
        )
    }}
