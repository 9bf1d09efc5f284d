-- One row per product, variable of its weather and local day, with the `cause` for which the day's
-- values cannot be true, if there is one.
{{ config(materialized="replaced_view", access="private") }}
with
    hours as (
        select
            weather_id,
            site_id,
            start_utc,
            {{ local_time("start_utc") }}::date as date,
            temperature_c as temperature,
            dew_point_c as dew_point,
            relative_humidity_pct as relative_humidity,
            pressure_kpa as pressure,
            wind_speed_m_s as wind_speed
        from {{ in_batch(ref("int_air_hours"), "site_key") }}
        inner join {{ ref("int_sites") }} using (site_key)
    ),
    days as (
        select
            site_id,
            weather_id,
            variable,
            date,
            count(*) as n_hours,
            avg(value) as mean,
            min(value) as lowest,
            max(value) as highest,
            arg_min(value, start_utc) as first_value,
            arg_max(value, start_utc) as last_value
        from
            hours unpivot (
                value for variable
                in (temperature, dew_point, relative_humidity, pressure, wind_speed)
            )
        group by all
    ),
    placed as (
        select
            days.*,
            median(highest - lowest) over record as usual_range,
            avg(mean) over record as record_mean,
            count(*) over record as n_in_record,
            {% for end in ["lowest", "highest"] %}
                abs({{ end }} - median({{ end }}) filter (highest > lowest) over season) > greatest(
                    {{ threshold("weather.most_anomaly_c") }},
                    {{ threshold("weather.anomaly_spreads") }}
                    * mad({{ end }}) filter (highest > lowest) over season
                ) {{ "or" if loop.first }}
            {% endfor %} as is_out_of_season,
            median(mean) filter (highest > lowest or variable = 'pressure') over this_month
            as month_mean,
            count(*) over this_month >= {{ threshold("weather.month_days") }} as has_month,
            max(mean) filter (variable = 'temperature' and highest > lowest) over (
                partition by weather_id, date
            ) as air_c,
            bool_or(variable = 'relative_humidity' and lowest = 0) over (
                partition by weather_id, date
            ) as has_zeros,
            if(
                has_elevation, 101.325 * (1 - 2.25577e-5 * elevation_m) ^ 5.25588, null
            ) as standard_kpa,
            abs(latitude) < {{ threshold("weather.mild_latitude") }} as is_mild,
            elevation_m / 1000 as km,
            {{ daily_toa("latitude", "date") }} as toa_w_m2
        from days
        inner join {{ ref("int_sites") }} using (site_id)
        window
            record as (partition by weather_id, variable),
            season as (partition by weather_id, variable, month(date)),
            this_month as (partition by weather_id, variable, {{ month_of("date") }})
    ),
    {% set hottest, coldest = threshold("weather.hottest_c"), threshold("weather.coldest_c") %}
    seasoned as (
        select
            *,
            has_month
            and month_mean
            > least({{ hottest }} [1] + {{ hottest }} [2] * toa_w_m2, {{ hottest }} [3])
            - {{ hottest }} [4] * km as is_hot,
            has_month
            and is_mild
            and month_mean
            < {{ coldest }} [1] + {{ coldest }} [2] * toa_w_m2 - {{ coldest }} [3] * km as is_cold
        from placed
    )
select
    *,
    case
        variable
        when 'temperature'
        then
            case
                -- A wrong unit spoils the months that look possible too.
                when avg(is_hot::integer) over record >= {{ threshold("weather.unit_share") }}
                then 'fahrenheit'
                when avg(is_cold::integer) over record >= {{ threshold("weather.unit_share") }}
                then 'celsius'
                when is_hot or is_cold or is_out_of_season
                then 'season'
                when has_zeros and 0 in (lowest, highest)
                then 'zeros'
            end
        when 'dew_point'
        then if(mean > air_c + {{ threshold("weather.dew_slack_c") }}, 'above_air', null)
        when 'relative_humidity'
        then
            case
                when highest < {{ threshold("weather.driest_pct") }} or lowest = 0
                then if(record_mean < 1 and usual_range > 0, 'fraction', 'dry')
            end
        when 'pressure'
        then
            case
                when
                    {{ within("month_mean", threshold("weather.sea_level_kpa")) }}
                    and median(mean) over record - standard_kpa
                    > {{ threshold("weather.height_slack_kpa") }} [1]
                then 'sea_level'
                when abs(mean - standard_kpa) > {{ threshold("weather.height_slack_kpa") }} [2]
                then 'height'
            end
        when 'wind_speed'
        then
            if(
                record_mean > {{ threshold("weather.windiest_m_s") }}
                and n_in_record >= {{ threshold("weather.month_days") }},
                'gale',
                null
            )
    end as cause
from seasoned
window record as (partition by weather_id, variable)
