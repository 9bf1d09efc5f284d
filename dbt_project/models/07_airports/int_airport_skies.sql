-- One row per airport and sunlit hour of a day with reports: the cloud transmittances, the dew
-- point and pressure with the fallbacks that gave them, and the model's cloudless irradiance.
{{ partitioned_by(ref("int_site_builds"), is_ordered=true) }}
{% set inputs = [
    ("dew_point", "dew_point_c", "assumed", setting("meyers_dale.assumed_dew_point_c")),
    (
        "pressure",
        "pressure_kpa",
        "standard",
        "101.325 * (1 - 2.25577e-5 * elevation_m) ^ 5.25588",
    ),
] %}
with
    sites as (
        select site_key, utc_offset_s, latitude, elevation_m, aerosol_base
        from {{ ref("int_sites") }}
    ),
    reported as materialized(
        select
            hours.* exclude (start_local, pressure_hpa, altimeter_hpa, sea_level_hpa),
            {{ utc_time("start_local") }} as start_utc,
            start_local::date as local_date,
            {{ station_pressure_kpa() }} as pressure_kpa
        from {{ ref("int_report_hours") }} as hours
        inner join sites using (site_key)
    ),
    means as materialized(
        select
            site_key,
            local_date as date,
            avg(dew_point_c) as day_dew_point_c,
            avg(pressure_kpa) as day_pressure_kpa
        from reported
        where has_report
        group by all
    ),
    dates as (
        select
            date,
            solar_ephemeris(date + interval 12 hour).normal_w_m2 as normal_w_m2,
            dayofyear(date)::double as day_of_year
        from (select distinct date from means)
    ),
    days as (
        select
            site_key,
            dates.*,
            has_snow,
            {% for name, column, last, last_value in inputs %}
                avg(day_{{ column }}) over (
                    partition by site_key, month(date)
                ) as usual_{{ column }},
                coalesce(
                    day_{{ column }}, usual_{{ column }}, {{ last_value }}
                ) as spare_{{ column }},
                case
                    when day_{{ column }} is not null
                    then {{ fallback(name ~ "_day") }}
                    when usual_{{ column }} is not null
                    then {{ fallback(name ~ "_climatology") }}
                    else {{ fallback(name ~ "_" ~ last) }}
                end as spare_{{ name }},
            {% endfor %}
            [winter, spring, summer, autumn][
                divide({{ northern_month("month(date)") }} % 12, 3) + 1
            ]::double as smith_lambda,
            coalesce(aerosol_base, {{ setting("meyers_dale.aerosol_base") }})::double as aerosol
        from means
        inner join dates using (date)
        inner join {{ in_batch(ref("int_snow_days")) }} using (site_key, date)
        inner join sites using (site_key)
        inner join
            {{ ref("smith_lambdas") }}
            on from_latitude = least(floor(abs(latitude) / 10), 8)::integer * 10
    ),
    sun as (
        select site_key, start_utc, date, hour, is_daylight, sunlit_share, toa_w_m2
        from {{ ref("int_sunlit_hours") }}
        semi join (select distinct site_key from means) using (site_key)
        where sunlit_share > 0
    ),
    filled as (
        select
            *,
            {% for name, column, last, last_value in inputs %}
                coalesce({{ column }}, spare_{{ column }}) as filled_{{ column }},
            {% endfor %}
            -- The mean over the part of the hour in which the sun is up.
            toa_w_m2 / sunlit_share / normal_w_m2 as mean_cos_zenith
        from reported
        right join sun using (site_key, start_utc)
        inner join days using (site_key, date)
    )
select
    site_key,
    start_utc,
    date,
    hour,
    is_daylight,
    toa_w_m2,
    rule,
    has_heights is true as has_heights,
    sky_cover,
    is_cloudless,
    high_cloud_share,
    if(has_snow, snow_tc, tc) as tc,
    if(has_snow, low_snow_tc, low_tc) as low_tc,
    if(has_snow, thinned_snow_tc, thinned_tc) as thinned_tc,
    temperature_c::float as temperature_c,
    {% for name, column, last, last_value in inputs %}
        filled_{{ column }}::float as {{ column }},
        if(filled.{{ column }} is null, spare_{{ name }}, null) as {{ name }}_fallback,
    {% endfor %}
    (
        sunlit_share * meyers_dale_clear_sky(
            mean_cos_zenith,
            day_of_year,
            filled_pressure_kpa,
            filled_dew_point_c,
            smith_lambda,
            aerosol
        )
    )::float as cloudless_w_m2
from filled
