-- One row per result worth a sentence.
with
    series as (select * from {{ ref("series") }} where variable = 'ghi' and not is_trial),
    scores as (
        select *
        from {{ ref("validation") }}
        semi join (from series where kind != 'corrected') using (site_id, product, variable)
        where subset = 'all' and resolution != 'monthly'
        qualify
            row_number() over (partition by site_id, product, variable, reference order by n desc)
            = 1
    ),
    sentences as (
        select
            site_id,
            1 as position,
            'resource' as topic,
            product,
            format(
                'The sun gives {:.2f} kWh/m2 a day ({}, {}).',
                {{ kwh_m2("mean_w_m2") }},
                product,
                case
                    when is_typical_year
                    then 'a typical year'
                    when n_years = 1
                    then 'at least one year of every month'
                    else format('at least {} years of every month', n_years)
                end
            ) || coalesce(
                format(
                    ' P50 is {:,.0f} and P90 {:,.0f} kWh/m2 a year, from {} whole years.',
                    p50_kwh_m2,
                    p90_kwh_m2,
                    n_whole_years
                ),
                ''
            )
            || coalesce(
                format(
                    ' The record has a break in {}, so these figures mix two levels.',
                    strftime(break_date, '%B %Y')
                ),
                ''
            )
            || coalesce(format(' Do not rely on this: {}.', fault), '') as message
        from {{ ref("int_headlines") }}
        left join
            (select * rename(n_years as n_whole_years) from {{ ref("resource_annual") }}) using (
                site_id, product
            )
        union all
        select
            site_id,
            2,
            'validation',
            product,
            format(
                '{} reads {:.1f}% {} {}{} (bias {:+.1f}, RMSE {:.1f} W/m2 or {:.0f}%, over {:,} {}).',
                product,
                abs(mbe_pct),
                if(mbe_pct < 0, 'below', 'above'),
                reference,
                if(site_id = reference_site_id, '', ' at ' || reference_site_id),
                mbe_w_m2,
                rmse_w_m2,
                rmse_pct,
                n,
                if(resolution = 'hourly', 'hours', 'days')
            ) || coalesce(
                format(' But {} {}, so this says little of {}.', reference, fault, product), ''
            )
        from scores
        left join
            (
                select site_id as reference_site_id, product as reference, fault
                from {{ ref("station_faults") }}
            ) using (reference_site_id, reference)
        union all
        select
            site_id,
            3,
            'quality',
            product,
            format(
                'QC removed {:.1f}% of the daylight hours of {}: {}.',
                sum(daylight_hours_pct),
                product,
                string_agg(
                    format('{} {:.1f}%', replace(reason, '_', ' '), daylight_hours_pct),
                    ', '
                    order by n_hours desc, reason
                ) filter (daylight_hours_pct >= 0.05)
            )
        from {{ ref("qc_losses") }}
        where variable = 'ghi'
        group by site_id, product
        union all
        select
            site_id,
            4,
            'correction',
            product,
            if(
                chosen.method = 'none',
                (
                    select explanation
                    from {{ ref("corrections") }} as made
                    where (made.site_id, made.product) = (chosen.site_id, chosen.product)
                ),
                format(
                    '{}_{} cuts held-out RMSE from {:.1f} to {:.1f} W/m2 ({}); its bias is {:+.1f}%.',
                    product,
                    if(chosen.method = 'calibrated', 'calibrated', 'corrected'),
                    raw.rmse_w_m2,
                    chosen.rmse_w_m2,
                    if(
                        chosen.method = 'calibrated',
                        format('daily MAE {:.1f}%', chosen.mae_pct),
                        'method ' || chosen.method
                    ),
                    round(chosen.mbe_pct, 1) + 0
                )
            )
        from (from {{ ref("correction_scores") }} where is_selected and holdout != 'none') as chosen
        inner join
            (from {{ ref("correction_scores") }} where method = 'none') as raw using (
                site_id, product, variable, reference, holdout
            )
        union all
        select site_id, 4, 'correction', product, format('{}_corrected is {}', product, explanation)
        from {{ ref("corrections") }}
        where method is not null and reference is null
        union all
        select
            site_id,
            5,
            'splice',
            splice,
            format(
                'Mapping {} onto {} takes held-out RMSE from {:.1f} to {:.1f} W/m2 ({}).',
                source,
                reference,
                raw_rmse_w_m2,
                rmse_w_m2,
                variable
            ) || if(
                has_worse_seam,
                format(
                    ' But the step at the seam grows from {:+.1f} to {:+.1f} W/m2.',
                    raw_step_w_m2,
                    step_w_m2
                ),
                ''
            )
        from {{ ref("splices") }}
        union all
        select
            site_id,
            6,
            'trend',
            product,
            format(
                '{} changes by {:+.1f}% a decade over {}-{}, {}{}.',
                product,
                slope_pct_per_decade,
                first_year,
                last_year,
                if(
                    p_value_adjusted < 0.05,
                    format('more than chance (p = {:.1g})', p_value_adjusted),
                    'which may be chance'
                ),
                case
                    when has_break
                    then '; it spans a break, so do not trust it'
                    when fault is not null
                    then format('; it {}, so do not trust it', fault)
                    when p_value_adjusted < 0.05
                    then
                        coalesce(
                            (
                                select
                                    format(
                                        '; but {} has a break in those years, which it may share',
                                        min(other.product)
                                    )
                                from {{ ref("breaks") }} as other
                                where
                                    other.site_id = trends.site_id
                                    and other.variable = 'ghi'
                                    and year(other.date) between first_year and last_year
                            ),
                            ''
                        )
                    else ''
                end
            )
        from {{ ref("trends") }} as trends
        left join {{ ref("station_faults") }} using (site_id, product)
        where month = 0 and variable = 'ghi' and not ends_with(product, '_corrected')
        union all
        select
            site_id,
            7,
            'trend',
            product,
            format(
                'In {}, {} changes by {:+.1f}% a decade, more than chance across all stations and months.',
                monthname(make_date(2000, month, 1)),
                product,
                slope_pct_per_decade
            )
        from {{ ref("trends") }}
        semi join (from series where kind != 'corrected') using (site_id, product, variable)
        anti join {{ ref("station_faults") }} using (site_id, product)
        where month > 0 and q_value < 0.05 and not has_break
        union all
        select
            null,
            8,
            'grid',
            product,
            format(
                'The grid {} covers {} to {}; {:.1f}% of its values are filled.',
                product,
                strftime(min(date), '%Y-%m'),
                strftime(max(date), '%Y-%m'),
                100 * sum(n_filled_time + n_filled_space) / sum(n_values)
            )
        from {{ ref("grid_quality") }}
        group by product
        union all
        select
            null,
            9,
            'coast',
            product,
            format(
                'The bias of {} is {:+.1f}% at the shore and fades over {:.0f} km to {:+.1f}% inland.',
                product,
                amplitude_pct + inland_pct,
                length_km,
                inland_pct
            )
        from {{ ref("coast_decay") }}
        where r_squared > 0.5 and not ends_with(product, '_corrected')
    )
select *
from sentences
where message is not null
order by site_id, position, product, message
