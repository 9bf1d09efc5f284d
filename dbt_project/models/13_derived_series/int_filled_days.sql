-- One row per day of each filled series.
{{ config(materialized="replaced_view", access="private") }}
with
    links as (from {{ in_batch(ref("int_fill_neighbours")) }}),
    days as (
        select site_id, series_id, date, value_w_m2, value_w_m2 / toa_w_m2 as clearness, toa_w_m2
        from {{ ref("int_source_days") }}
        inner join {{ ref("int_site_days") }} using (site_id, date)
        where
            series_id in (select unnest([series_id, neighbour_id]) from links)
            and value_w_m2 is not null
            and toa_w_m2 > 0
    ),
    lines as (
        select
            links.series_id,
            neighbour_id,
            regr_slope(own.clearness, other.clearness) as slope,
            regr_intercept(own.clearness, other.clearness) as intercept,
            nullif(corr(own.clearness, other.clearness), 'nan') as r
        from links
        inner join days as own using (series_id)
        inner join days as other on links.neighbour_id = other.series_id and own.date = other.date
        group by all
        having
            count(*) >= {{ threshold("filling.fewest_days") }}
            and r >= {{ setting("trends.fill_correlation") }}
    ),
    predicted as (
        select
            lines.series_id,
            date,
            least(
                greatest(
                    sum((intercept + slope * clearness) / (1.001 - r ^ 2))
                    / sum(1 / (1.001 - r ^ 2)),
                    0
                ),
                1
            ) as clearness
        from lines
        inner join days on lines.neighbour_id = days.series_id
        group by all
    ),
    stations as (
        select site_id, source_id as series_id, series_id as filled_id
        from {{ in_batch(ref("int_series")) }}
        where derivation = 'filled'
    ),
    together as (
        select series_id, date, value_w_m2, is_filled
        from {{ in_batch(ref("int_source_days")) }}
        where value_w_m2 is not null
        union all
        select series_id, date, clearness * toa_w_m2, true
        from predicted
        inner join stations using (series_id)
        inner join {{ in_batch(ref("int_site_days")) }} using (site_id, date)
        anti join days using (series_id, date)
        inner join
            (
                select series_id, min(date) as first_date, max(date) as last_date
                from days
                group by all
            ) using (series_id)
        where date between first_date and last_date
    )
select site_id, filled_id as series_id, date, value_w_m2, is_filled
from together
inner join stations using (series_id)
