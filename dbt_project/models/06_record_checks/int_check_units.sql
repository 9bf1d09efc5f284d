-- One fault per period in which a GHI series is in another unit than the rest of it, and per whole
-- series whose brightest days are far from the clear sky.
{{ partitioned_by(ref("int_site_builds"), reads="days") }}
{% set peak = threshold("day.peak_quantile") %}
with
    fits as (from {{ ref("int_level_fits") }} where {{ is_in_batch() }}),
    parts as (
        from fits
        anti join (from fits where is_whole and is_explained) using (series_id)
        where not is_whole and has_sound_rest
    ),
    days as materialized(
        from {{ ref("int_day_levels") }} semi join parts using (site_id) where k is not null
    ),
    -- DNI and DHI took part if their level moved more nearly as GHI's did than not at all.
    moves as (
        select
            parts.series_id,
            from_date,
            variable,
            quantile_cont(
                if(date between from_date and to_date, k, null), {{ peak }}
            ) as peak_within,
            quantile_cont(
                if(date between from_date and to_date, null, k), {{ peak }}
            ) as peak_without,
            ln(greatest(peak_within, 1e-9)) - ln(if(peak_without > 0, peak_without, null)) as move,
            count(*) filter (date between from_date and to_date) as n_within,
            count(*) filter (date < from_date) as n_before,
            count(*) filter (date > to_date) as n_after,
            bool_and(resolution = 'month') as is_monthly
        from parts
        inner join days using (site_id, product)
        group by parts.series_id, from_date, variable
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
        select parts.series_id, from_date
        from parts
        inner join (from days where variable = 'ghi' and not is_ground) as other using (site_id)
        where other.product != parts.product and date between from_date and to_date
        group by parts.series_id, from_date, peak_index, other.product
        having
            peak_index > {{ threshold("unit.gloomiest_peak") }}
            and quantile_cont(k, {{ threshold("day.top_quantile") }}) < least(
                {{ threshold("unit.gloom_ratio") }} * peak_index, {{ threshold("day.sunny_index") }}
            )
            and count(*) > max(n_days) / 2
    ),
    faults as (
        select
            site_id,
            product,
            variable,
            'unit_change' as code,
            from_date,
            if(is_monthly, last_day(to_date), to_date) as to_date,
            variables,
            peak_index,
            is_daylight_mean,
            -- A few overcast days at the record's end cannot be told from a span that is too
            -- bright.
            if(peak_index > 1 and not is_monthly, {{ threshold("unit.end_days") }}, 0) as n_spare,
            n_before <= n_spare as is_from_start,
            n_after <= n_spare as is_to_end,
            struct_pack(
                variables, multiply := factor, daylight_means := nullif(is_daylight_mean, false)
            ) as remedy,
            if(is_daylight_mean or factor is not null, to_json(remedy), null) as rule
        from parts
        inner join (from moves where variable = 'ghi') using (series_id, from_date)
        inner join moved using (series_id, from_date)
        anti join gloomy using (series_id, from_date)
        where
            peak_index > 1
            -- A dead sensor gives noise or one value, by night as by day; and snow soon slides off.
            or (
                is_explained
                and coalesce(abs(night_share) < {{ threshold("unit.night_share") }}, true)
                and n_different > least(n_days / 2, {{ threshold("unit.different_days") }})
                and (
                    not is_ground
                    or n_days >= {{ threshold("unit.covered_days") }}
                    or is_monthly
                    or n_before = 0
                    or n_after = 0
                )
            )
        union all by name
        select
            site_id,
            product,
            'ghi' as variable,
            'wrong_unit' as code,
            true as is_throughout,
            true as is_from_start,
            true as is_to_end,
            peak_index,
            is_daylight_mean,
            unit,
            if(is_daylight_mean, json_object('daylight_means', true), null) as rule
        from fits
        where is_whole
    )
    {{
        as_faults(
            "(select * exclude (n_spare, remedy), 100 * (peak_index - 1) as size_pct from faults)"
        )
    }}
