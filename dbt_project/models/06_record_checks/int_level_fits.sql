-- One row per span that is too dim or too bright, with the factor that explains it in every season.
{{ partitioned_by(ref("int_site_builds"), reads="days") }}
with
    spans as (from {{ ref("int_level_spans") }} where {{ is_in_batch() }}),
    days as materialized(
        select
            levels.*,
            k / if(resolution = 'month', 0.85, 1) as level,
            parts.from_date is null as is_outside
        from (from {{ ref("int_day_levels") }} semi join spans using (series_id)) as levels
        left join
            (from spans where not is_whole) as parts
            on levels.series_id = parts.series_id
            and date between from_date and to_date
        where k is not null
    ),
    -- The rest of the record shows how bright this series' brightest days should be.
    rests as (
        select
            series_id,
            quantile_cont(level, 0.9) filter (is_outside) as rest_peak,
            count(*) filter (is_outside) >= greatest(5, 0.03 * count(*))
            and rest_peak between 0.65 and 1.3 as has_sound_rest
        from days
        group by all
    ),
    months as (
        select
            spans.*,
            count(*) as n,
            quantile_cont(level, 0.9) as peak,
            avg(daylight_share) as daylight_share,
            bool_and(resolution != 'sample') as is_period
        from spans
        inner join days using (series_id)
        where date between from_date and to_date
        group by spans.site_id, series_id, from_date, to_date, is_whole, {{ month_of("date") }}
    ),
    tried as (
        select months.*, unit, factor, peak * factor as mended
        from months
        inner join {{ ref("int_unit_factors") }} using (series_id)
        where unit is not null or not is_whole
        union all
        select *, 'daylight', null, peak * daylight_share
        from months
        where is_period
    ),
    fits as (
        select
            series_id,
            is_whole,
            from_date,
            unit,
            factor,
            sum(n * ln(greatest(mended, 1e-9) / if(has_sound_rest, rest_peak, 0.95)) ^ 2)
            / sum(n) as misfit
        from tried
        inner join rests using (series_id)
        group by series_id, is_whole, from_date, unit, factor
        -- A rainy season may have no bright day; no season has days far above the clear sky.
        having
            sum(n * (mended between 0.6 and 1.25)::integer) >= 0.8 * sum(n)
            and bool_and(mended between 0.3 and 1.4 or (n < 10 and not is_period))
            and max(mended) > 0.7
        qualify
            row_number() over (
                partition by series_id, is_whole, from_date
                order by round(misfit, 6), length(unit) nulls last, unit, factor
            )
            = 1
    ),
    peaks as (
        select
            spans.*,
            quantile_cont(k, 0.95) as peak_index,
            count(*) as n_days,
            count(distinct fingerprint) as n_different,
            avg(night_w_m2) / nullif(avg(value_w_m2), 0) as night_share
        from spans
        inner join days using (series_id)
        where date between from_date and to_date
        group by all
    )
select
    peaks.*,
    has_sound_rest is true as has_sound_rest,
    nullif(unit, 'daylight') as unit,
    factor,
    unit is not distinct from 'daylight' as is_daylight_mean,
    misfit is not null as is_explained
from peaks
inner join rests using (series_id)
left join fits using (series_id, is_whole, from_date)
