{% macro storage_periods() %} {{ return([1, 3, 7, 14, 21]) }} {% endmacro %}

{# The parameter set for each calendar month, from `month_statistics` with latitude, longitude and utc_offset_h. #}
{% macro resource_of(months, keys) %}
    {% set place = (
        keys ~ ", latitude, longitude, utc_offset_h"
        if "latitude" not in keys
        else keys ~ ", utc_offset_h"
    ) %}
    select
        {{ keys }},
        month,
        n_years,
        ghi_w_m2,
        h as insolation_kwh_m2,
        {{ kwh_m2("clear_sky_w_m2") }} as clear_sky_kwh_m2,
        {{ kwh_m2("toa_w_m2") }} as toa_kwh_m2,
        midday_w_m2,
        diffuse as diffuse_kwh_m2,
        coalesce({{ kwh_m2("dni_w_m2") }}, tilted.dni) as direct_normal_kwh_m2,
        k as clearness,
        clear_sky_w_m2 / nullif(toa_w_m2, 0) as clear_sky_clearness,
        k / (
            1.031 * exp(-1.4 / (0.9 + 9.4 / air_mass(sun.mean_cos_zenith))) + 0.1
        ) as normalised_clearness,
        100 * cloud as cloud_pct,
        100 * clear_share as clear_frequency_pct,
        100 * (1 - clear_share - overcast_share) as broken_frequency_pct,
        100 * overcast_share as overcast_frequency_pct,
        clear_day_share * n_month_days as n_clear_days,
        {{ percent("lowest_month - ghi_w_m2", "ghi_w_m2") }} as minimum_pct,
        {{ percent("highest_month - ghi_w_m2", "ghi_w_m2") }} as maximum_pct,
        {% for p in storage_periods() + ["month"] %}
            {% set name = p if p == "month" else p ~ "d" %}
            {{ percent("lowest_" ~ p, "ghi_w_m2") }} as available_{{ name }}_pct,
            {{ "n_month_days" if p == "month" else p }}
            * {{ kwh_m2("ghi_w_m2 - lowest_" ~ p) }} as deficit_{{ name }}_kwh_m2,
            deficit_{{ name }}_kwh_m2 / nullif(h, 0) as no_sun_{{ name }}_days,
            {{ percent("highest_" ~ p, "ghi_w_m2") }} as surplus_{{ name }}_pct,
        {% endfor %}
        sun.sunset_hour_angle_deg / 7.5 as daylight_h,
        (sun.noon_utc_h - longitude / 15 + utc_offset_h + 48) % 24 as solar_noon_h,
        sun.declination_deg,
        sun.sunset_hour_angle_deg,
        sun.noon_elevation_deg,
        sun.mean_cos_zenith,
        tilted.flat as tilt_0_kwh_m2,
        tilted.shallow as tilt_latitude_minus_15_kwh_m2,
        tilted.latitude as tilt_latitude_kwh_m2,
        tilted.steep as tilt_latitude_plus_15_kwh_m2,
        tilted.vertical as tilt_90_kwh_m2,
        tilted.optimum as tilt_optimum_kwh_m2,
        tilted.optimum_deg as optimum_tilt_deg,
        filled_pct
    from
        (
            with
                means as (
                    select
                        {{ place }},
                        month(date) as month,
                        count(*) as n_years,
                        avg(
                            columns(
                                '^(ghi_w_m2|toa_w_m2|clear_sky_w_m2|midday_w_m2|cloud|clear_share|overcast_share|filled_pct|clear_day_share)$'
                            )
                        ),
                        {{ mean_parts() }}
                        min(columns('^lowest_')),
                        max(columns('^highest_')),
                        min(ghi_w_m2) as lowest_month,
                        max(ghi_w_m2) as highest_month,
                        min({{ days_in_month("date") }}) as n_month_days
                    from {{ months }}
                    group by all
                    having count(*) >= {{ setting("resource.min_years") }}
                ),
                lit as materialized(
                    select
                        *,
                        average_day_geometry(latitude, month) as sun,
                        {{ kwh_m2("ghi_w_m2") }} as h,
                        ghi_w_m2 / nullif(toa_w_m2, 0) as k
                    from means
                ),
                parted as (
                    select
                        *,
                        coalesce(
                            {{ kwh_m2("dhi_w_m2") }},
                            h * least(
                                greatest(
                                    coalesce(
                                        if(
                                            sun.sunset_hour_angle_deg <= 81.4,
                                            1.391 - 3.560 * k + 4.189 * k ^ 2 - 2.137 * k ^ 3,
                                            1.311 - 3.022 * k + 3.427 * k ^ 2 - 1.821 * k ^ 3
                                        ),
                                        1
                                    ),
                                    0
                                ),
                                1
                            )
                        ) as diffuse
                    from lit
                ),
                turned as materialized(
                    select
                        *,
                        tilted_insolation(
                            latitude, month, h, diffuse, {{ setting("resource.albedo") }}
                        ) as tilted
                    from parted
                )
            select *
            from turned
        )
{% endmacro %}
