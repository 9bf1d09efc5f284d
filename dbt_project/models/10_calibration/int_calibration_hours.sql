-- One row per sunlit hour with reports at each airport that may be calibrated, with what the terms
-- of the calibration are made of.
{{ partitioned_by(ref("int_calibration_builds")) }}
{% set plain = layer_terms("low") | list + layer_terms("high") | list + weather_terms() | list %}
with
    clock as (
        select
            *,
            light_rain + rain + snow as wet,
            low_few_7000 + low_sct_7000 + low_bkn_7000 + low_ovc_7000 as middle,
            -- Cloud and rain that are yet to come tell of high cloud that the station cannot see.
            {% for name in ["cover", "wet"] %}
                avg({{ name }}) over (by_hour range 11 preceding) as {{ name }}_before,
                avg({{ name }}) over (
                    by_hour range between current row and 11 following
                ) as {{ name }}_after,
            {% endfor %}
            {{ change_over("temperature_c", "hour_number", "by_hour", 1, 6) }} / 2 as warming,
            coalesce(
                {{ change_over("sea_hpa", "hour_number", "by_hour", 3, 10) }} / 4, 0
            ) as tendency,
            coalesce((sea_hpa - 1016) / 10, 0) as pressure
        from {{ ref("int_calibration_reports") }}
        window by_hour as (partition by site_key order by hour_number)
    ),
    modelled as (
        select
            site_key,
            start_utc,
            date,
            divide(epoch_us(date), 3600000000) + hour as hour_number,
            value_w_m2 as printed_w_m2,
            cloudless_w_m2,
            dew_point_c / 20 as dew,
            has_snow::integer as white,
            1 - greatest(cos_zenith, 0) as low_sun,
            is_morning,
            2 * pi() * dayofyear(date) / 365.25 + if(latitude < 0, pi(), 0) as season
        from {{ in_batch(ref("int_modelled_hours"), "site_key") }}
        inner join {{ ref("int_sunlit_hours") }} using (site_key, start_utc, date, hour)
        inner join {{ in_batch(ref("int_snow_days")) }} using (site_key, date)
        inner join {{ ref("int_sites") }} using (site_key)
        where sky_cover is not null and value_w_m2 is not null
    ),
    around as (
        select
            *,
            if(is_morning, -1, 1) * low_sun as lateness,
            if(spread_c is null, 0.4, exp(- greatest(spread_c, 0) / 6)) as humidity,
            is_morning::integer * warming as morning_warming,
            {% for name in ["cover", "overcast", "wet", "middle", "high_cover", "warming"] %}
                avg({{ name }}) over nearby as near_{{ name }},
            {% endfor %}
            {% for name in "cover overcast wet middle high_cover thunder mist snow haze cover_changes jitter".split() %}
                avg({{ name }}) over (partition by site_key, date) as day_{{ name }},
            {% endfor %}
        from clock
        inner join modelled using (site_key, hour_number)
        window
            nearby as (
                partition by site_key, date
                order by hour_number
                rows between 2 preceding and 2 following
            )
    )
select
    site_key,
    start_utc,
    date,
    printed_w_m2,
    cloudless_w_m2,
    {% for name in plain + "cover high_cover overcast clear murk humidity dew white low_sun lateness pressure tendency season".split() %}
        {{ name }}::float as {{ name }},
    {% endfor %}
    columns('^(near|day)_(cover|overcast|wet|middle|high_cover|thunder|mist|snow|haze)$')::float,
    columns('_(before|after)$')::float,
    -- As departures from their month's mean, these move its days but hardly its total. So a new
    -- thermometer or schedule makes no trend, and where they are missing, zero is a fair guess.
    {% for name in detail_terms() %}
        {% for prefix, value in [
            ("", "around." ~ name),
            ("cloudy_", "around." ~ name ~ " * around.cover"),
        ] %}
            coalesce({{ value }} - avg({{ value }}) over month, 0)::float as {{ prefix ~ name }},
        {% endfor %}
    {% endfor %}
from around
window month as (partition by site_key, {{ month_of("date") }})
