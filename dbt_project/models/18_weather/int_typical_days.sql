-- One row per whole day of each hourly GHI series that has weather to draw on, with its DNI and
-- that weather. A typical year has no 29 February.
{{ config(materialized="replaced_view", access="private") }}
with
    sources as (select * from {{ in_batch(ref("weather_sources")) }}),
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
            max(value_w_m2) filter (variable = 'ghi') as ghi,
            max(value_w_m2) filter (variable = 'dni') as dni,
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
    )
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
