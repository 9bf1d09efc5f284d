-- One row per span that is too dim or too bright, with the factor that explains it in every season.
{{ partitioned_by(ref("int_site_builds"), reads="days") }}
with
    spans as (from {{ ref("int_level_spans") }} where {{ is_in_batch() }}),
    days as materialized(
        select levels.*, parts.from_date is null as is_outside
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
            quantile_cont(level, {{ threshold("day.peak_quantile") }}) filter (
                is_outside
            ) as rest_peak,
            -- Monthly means have no brightest days, so they are held against the ordinary month.
            if(
                bool_and(resolution = 'month'), median(level) filter (is_outside), rest_peak
            ) as rest_level,
            count(*) filter (is_outside) >= greatest(
                {{ threshold("unit.rest_days") }}, {{ threshold("unit.rest_share") }} * count(*)
            )
            and {{ within("rest_peak", threshold("unit.sound_peaks")) }} as has_sound_rest
        from days
        group by all
    ),
    months as (
        select
            spans.*,
            count(*) as n,
            quantile_cont(level, {{ threshold("day.peak_quantile") }}) as peak,
            avg(daylight_share) as daylight_share,
            bool_and(resolution != 'sample') as is_period,
            bool_and(resolution = 'month') as is_monthly
        from spans
        inner join days using (series_id)
        where date between from_date and to_date
        group by spans.site_id, series_id, from_date, to_date, is_whole, {{ month_of("date") }}
    ),
    steps as (
        select
            series_id,
            min(if(resolution = 'month', 2629746, coalesce(step_s, 86400)))::double as step_s
        from {{ ref("int_streams") }}
        semi join spans using (series_id)
        group by all
    ),
    units as (
        select series_id, unit, joules / coalesce(per_s, step_s) as factor
        from steps
        cross join {{ ref("unit_slips") }}
    ),
    factors as (
        from units
        union all
        -- These are slips between two units, neither of which need be W/m2, or of a decimal point.
        select series_id, null, 1 / factor
        from units
        union all
        select series_id, null, unnest([3.6, 1 / 3.6, 10, 0.1, 100, 0.01])
        from steps
    ),
    tried as (
        select months.*, unit, factor, peak * factor as mended
        from months
        inner join factors using (series_id)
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
            sum(
                n * ln(
                    greatest(mended, 1e-9)
                    / if(has_sound_rest, rest_level, {{ threshold("unit.usual_peak") }})
                )
                ^ 2
            )
            / sum(n) as misfit
        from tried
        inner join rests using (series_id)
        group by series_id, is_whole, from_date, unit, factor
        -- A rainy season may have no bright day; no season has days far above the clear sky.
        having
            sum(
                n * (
                    {{ within("mended", threshold("unit.likely_peaks")) }}
                    or (is_monthly and {{ within("mended", threshold("unit.likely_means")) }})
                )::integer
            )
            >= {{ threshold("unit.likely_share") }} * sum(n)
            and bool_and(
                {{ within("mended", threshold("unit.possible_peaks")) }}
                or (n < {{ threshold("unit.telling_days") }} and not is_period)
                or (is_monthly and mended < 1)
            )
            and max(mended) > {{ threshold("unit.best_peak") }}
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
            product,
            is_ground,
            quantile_cont(k, {{ threshold("day.top_quantile") }}) as peak_index,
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
