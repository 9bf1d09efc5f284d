-- One fault per variable of a product's weather and period in which it is stuck, or does not suit
-- the site's height, the season or its other variables.
{{ partitioned_by(ref("int_site_builds"), reads="sums") }}
with
    days as materialized(from {{ ref("int_air_days") }}),
    -- Coarse values can stand still for a day, and so can fog or a calm.
    still as (
        from days
        where
            lowest = highest
            and n_hours >= {{ threshold("weather.day_hours") }}
            and variable != 'pressure'
            and not (
                variable = 'relative_humidity'
                and lowest >= {{ threshold("weather.saturated_pct") }}
            )
            and (usual_range >= {{ threshold("weather.least_range") }} or usual_range = 0)
    ),
    stuck as (
        select weather_id, variable, lowest as level, min(date) as first_day, max(date) as last_day
        from {{ numbered_runs("still", "weather_id, variable, lowest", "date", gap=1) }}
        group by weather_id, variable, lowest, run
        having
            count(*) >= {{ threshold("weather.stuck_days") }} [
                1 + (variable = 'wind_speed' and lowest = 0)::integer
            ]
    ),
    doubted as (
        select weather_id, variable, date, 'stuck_weather' as code, null as cause, level
        from days
        inner join stuck using (weather_id, variable)
        where date between first_day - 1 and last_day + 1 and level in (first_value, last_value)
        union all
        select
            weather_id,
            variable,
            date,
            'odd_weather',
            cause,
            if(cause = 'season', if(month_mean > mean, lowest, highest), mean)
        from days
        where cause is not null
    ),
    told as (
        from doubted
        qualify row_number() over (partition by weather_id, variable, date order by code desc) = 1
    ),
    faults as (
        select
            site_id,
            product,
            variable,
            if(cause = 'gale', 'windy_weather', code) as code,
            cause,
            concat_ws(' ', variable, cause) as part,
            min(date) as from_date,
            max(date) as to_date,
            median(level) as level
        from {{ numbered_runs("told", "weather_id, variable, code, cause", "date", gap=1) }}
        inner join {{ ref("int_weather_series") }} using (weather_id)
        group by site_id, product, variable, code, cause, run
    )
    {{ as_faults("faults") }}
