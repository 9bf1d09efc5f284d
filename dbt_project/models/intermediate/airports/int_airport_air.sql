-- One row per airport and sunlit hour of a day with reports, with the dew point and pressure, the
-- fallbacks that gave them, and the model's cloudless irradiance.
{{ partitioned_by(ref("int_site_builds")) }}
with
    reported as (
        select
            site_key,
            make_timestamp(
                ((floor(at_s / 3600) * 3600)::bigint - utc_offset_s) * 1000000
            ) as start_utc,
            avg(dew_point_c) as dew_point_c,
            avg(pressure_hpa) as pressure_hpa,
            avg(altimeter_hpa) as altimeter_hpa,
            avg(sea_level_hpa) as sea_level_hpa,
            avg(temperature_c) as temperature_c
        from {{ ref("int_reports") }}
        group by all
    ),
    reduced as (
        select
            site_key,
            start_utc,
            {{ local_time("start_utc") }}::date as date,
            dew_point_c,
            temperature_c,
            coalesce(
                pressure_hpa,
                (altimeter_hpa ^ 0.190284 - 8.4229e-5 * elevation_m) ^ (1 / 0.190284),
                sea_level_hpa * exp(
                    - elevation_m
                    / (29.27 * (coalesce(temperature_c, 15) + 273.15 + 0.00325 * elevation_m))
                )
            )
            / 10 as pressure_kpa
        from reported
        inner join {{ ref("int_sites") }} using (site_key)
    ),
    days as (
        select
            site_key,
            date,
            avg(dew_point_c) as day_dew_point_c,
            avg(pressure_kpa) as day_pressure_kpa
        from reduced
        group by all
    ),
    usual as (
        select
            *,
            avg(day_dew_point_c) over (partition by site_key, month(date)) as usual_dew_point_c,
            avg(day_pressure_kpa) over (partition by site_key, month(date)) as usual_pressure_kpa,
            divide({{ northern_month("month(date)") }} % 12, 3) + 1 as season
        from days
        inner join
            (
                select site_key, latitude, elevation_m, aerosol_base from {{ ref("int_sites") }}
            ) using (site_key)
    ),
    filled as (
        select
            sun.site_key,
            sun.start_utc,
            sun.date,
            sun.is_daylight,
            sun.sunlit_share,
            sun.toa_w_m2,
            temperature_c,
            coalesce(
                dew_point_c,
                day_dew_point_c,
                usual_dew_point_c,
                {{ setting("meyers_dale.assumed_dew_point_c") }}
            ) as dew_point_c,
            coalesce(
                pressure_kpa,
                day_pressure_kpa,
                usual_pressure_kpa,
                101.325 * (1 - 2.25577e-5 * elevation_m) ^ 5.25588
            ) as pressure_kpa,
            {% for name, column, last in [
                ("dew_point", "dew_point_c", "assumed"),
                ("pressure", "pressure_kpa", "standard"),
            ] %}
                case
                    when reduced.{{ column }} is not null
                    then null
                    when day_{{ column }} is not null
                    then '{{ name }}_day'
                    when usual_{{ column }} is not null
                    then '{{ name }}_climatology'
                    else '{{ name }}_{{ last }}'
                end as {{ name }}_fallback,
            {% endfor %}
            [winter, spring, summer, autumn][season] as smith_lambda,
            coalesce(aerosol_base, {{ setting("meyers_dale.aerosol_base") }}) as aerosol_base,
            -- The mean over the part of the hour in which the sun is up.
            sun.toa_w_m2 / sun.sunlit_share / usual.normal_w_m2 as mean_cos_zenith
        from
            (from {{ in_batch(ref("int_sunlit_hours"), "site_key") }} where sunlit_share > 0) as sun
        inner join
            (
                select *, solar_ephemeris(date + interval 12 hour).normal_w_m2 as normal_w_m2
                from usual
            ) as usual using (site_key, date)
        inner join
            {{ ref("smith_lambdas") }}
            on from_latitude = least(floor(abs(latitude) / 10), 8)::integer * 10
        left join reduced using (site_key, start_utc)
    )
select
    site_key,
    start_utc,
    date,
    is_daylight,
    toa_w_m2,
    temperature_c::float as temperature_c,
    dew_point_c::float as dew_point_c,
    pressure_kpa::float as pressure_kpa,
    dew_point_fallback,
    pressure_fallback,
    sunlit_share * meyers_dale_clear_sky(
        mean_cos_zenith,
        dayofyear(date),
        filled.pressure_kpa,
        filled.dew_point_c,
        smith_lambda,
        aerosol_base
    ) as cloudless_w_m2
from filled
