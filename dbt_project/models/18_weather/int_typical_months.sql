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
    days as materialized(
        select
            *,
            hash(site_id, product) as key,
            month(date) as month,
            year(date) as year,
            {{ days_in_month("make_date(2001, month, 1)") }} as n_days
        from {{ ref("int_typical_days") }}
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
