-- One row per period in which a GHI series is in another unit than the rest of it.
{{ partitioned_by(ref("int_site_builds"), reads="days") }}
with
    fits as (from {{ ref("int_level_fits") }} where {{ is_in_batch() }}),
    parts as (
        select *
        from fits
        anti join (from fits where is_whole and is_explained) using (series_id)
        where not is_whole and has_sound_rest and {{ is_run("'unit_change'") }}
    ),
    days as materialized(
        select site_id, product, levels.variable, resolution, date, value_w_m2, k, is_ground
        from (from {{ ref("int_day_levels") }} semi join parts using (site_id)) as levels
        inner join
            (select series_id, product from {{ ref("int_sampled_series") }}) using (series_id)
        where k is not null
    ),
    named as (
        select parts.*, product, kind
        from parts
        inner join {{ ref("int_sampled_series") }} using (site_id, series_id)
    ),
    -- DNI and DHI took part if their level moved more nearly as GHI's did than not at all.
    moves as (
        select
            series_id,
            from_date,
            variable,
            ln(
                greatest(quantile_cont(k, 0.9) filter (date between from_date and to_date), 1e-9)
            ) - ln(
                nullif(
                    greatest(
                        quantile_cont(k, 0.9) filter (date not between from_date and to_date), 0
                    ),
                    0
                )
            ) as move,
            count(*) filter (date between from_date and to_date) as n_within,
            count(*) filter (date < from_date) as n_before,
            count(*) filter (date > to_date) as n_after,
            bool_and(resolution = 'month') as is_monthly
        from named
        inner join days using (site_id, product)
        group by series_id, from_date, variable
    ),
    moved as (
        select series_id, from_date, list(own.variable order by own.variable) as variables
        from moves as own
        inner join (from moves where variable = 'ghi') as ghi using (series_id, from_date)
        where own.n_within > 0 and abs(own.move - ghi.move) < abs(own.move)
        group by all
    ),
    -- Gloom that another product saw too is weather.
    gloomy as (
        select series_id, from_date
        from named
        inner join (from days where variable = 'ghi' and not is_ground) as other using (site_id)
        where other.product != named.product and date between from_date and to_date
        group by series_id, from_date, peak_index, other.product
        having
            peak_index > 0.15
            and quantile_cont(k, 0.95) < least(1.5 * peak_index, 0.7)
            and count(*) > max(n_days) / 2
    )
select
    site_id,
    series_id,
    product,
    variables,
    from_date,
    if(is_monthly, last_day(to_date), to_date) as to_date,
    -- A few overcast days at the record's end cannot be told from a span that is too bright.
    n_before <= if(peak_index > 1 and not is_monthly, 3, 0) as is_from_start,
    n_after <= if(peak_index > 1 and not is_monthly, 3, 0) as is_to_end,
    peak_index,
    factor,
    is_daylight_mean
from named
inner join (from moves where variable = 'ghi') using (series_id, from_date)
inner join moved using (series_id, from_date)
anti join gloomy using (series_id, from_date)
where
    peak_index > 1
    -- A dead sensor gives noise or one value, by night as by day; and snow soon slides off.
    or (
        is_explained
        and coalesce(abs(night_share) < 0.2, true)
        and n_different > least(n_days / 2, 15)
        and (kind != 'ground' or n_days >= 28 or is_monthly or n_before = 0 or n_after = 0)
    )
