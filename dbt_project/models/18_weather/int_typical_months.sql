-- One row per complete month of each series that may get a typical year, with its totals and its
-- weighted Finkelstein-Schafer distance from the same calendar month of all years.
{{ partitioned_by(ref("int_typical_builds")) }}
{% set twentieths = {
    "ghi": 5,
    "dni": 5,
    "temperature_avg": 2,
    "temperature_min": 1,
    "temperature_max": 1,
    "dew_point_avg": 2,
    "dew_point_min": 1,
    "dew_point_max": 1,
    "wind_avg": 1,
    "wind_max": 1,
} %}
with
    sources as (from {{ in_batch(ref("weather_sources")) }}),
    series as (
        select *, bool_or(variable = 'dni') over (partition by site_id, product) as has_dni
        from {{ ref("int_series") }}
        semi join sources using (site_id, product)
        where variable in ('ghi', 'dni', 'dhi') and not is_typical_year
    ),
    own as (
        select
            site_id,
            product,
            date,
            {{ side_by_side(["ghi", "dni"]) }},
            max(coverage) filter (variable = 'ghi') as coverage
        from {{ in_batch(ref("int_whole_days")) }}
        inner join series using (site_id, series_id)
        where not (month(date) = 2 and day(date) = 29)
        group by all
    ),
    split as (
        select site_id, product, date, coalesce(sum(dni) / nullif(sum(ghi), 0), 0) as direct_share
        from
            {{
                hours_in_parts(
                    in_batch(ref("int_hours"), "site_key"),
                    "(from series where not has_dni)",
                    ref("int_sites"),
                    ref("int_ephemeris"),
                )
            }}
        group by all
    ),
    weather as (
        select sources.site_id, sources.product, date, arg_min(columns('_(avg|min|max)$'), rank)
        from {{ ref("int_weather_days") }} as days
        inner join sources on days.site_id = weather_site_id and days.product = weather_product
        group by sources.site_id, sources.product, date
    ),
    days as materialized(
        select
            *,
            hash(site_id, product) as key,
            month(date) as month,
            year(date) as year,
            {{ days_in_month("make_date(2001, month, 1)") }} as n_days
        from
            (
                select
                    site_id,
                    product,
                    date,
                    coverage,
                    round(ghi, 3) as ghi,
                    round(coalesce(dni, ghi * direct_share), 3) as dni,
                    weather.* exclude (site_id, product, date)
                from own
                left join split using (site_id, product, date)
                left join weather using (site_id, product, date)
                where ghi is not null
            )
    ),
    readings as (
        unpivot (select key, month, year, {{ twentieths | join(", ") }} from days)
        on columns(* exclude (key, month, year))::float into name statistic value reading
    ),
    shares as (
        select
            key,
            month,
            year,
            statistic,
            cume_dist() over (partition by key, month, statistic order by reading) as long_term,
            cume_dist() over (partition by key, month, statistic, year order by reading) as own
        from readings
    ),
    distances as (
        select
            key,
            month,
            year,
            (map {{ twentieths }})[statistic] as weight,
            avg(abs(own - long_term)) as distance
        from shares
        group by key, month, year, statistic
    ),
    scores as (
        -- A variable that the site lacks leaves its weight to the others.
        select key, month, year, round(sum(weight * distance) / sum(weight), 6) as score
        from distances
        group by all
    ),
    months as (
        select
            site_id,
            product,
            key,
            month,
            year,
            round(n_days * {{ kwh_m2("avg(ghi)") }}, 3) as ghi_kwh_m2,
            round(
                n_days
                * {{ kwh_m2("avg(ghi) * sum(dni) / nullif(sum(ghi) filter (dni is not null), 0)") }},
                3
            ) as dni_kwh_m2,
            least(round(sum(coverage), 3), count(temperature_avg + wind_avg))
            >= (1 - {{ setting("weather.most_missing") }}) * n_days as is_candidate
        from days
        group by site_id, product, key, month, year, n_days
        having count(*) >= {{ setting("alignment.month_coverage") }} * n_days
    )
select * exclude (key) replace (if(ghi_kwh_m2 = 0, 0, dni_kwh_m2) as dni_kwh_m2)
from months
inner join scores using (key, month, year)
