-- One row per site and variable, with the series to use and why.
select
    site_id,
    variable,
    product,
    case
        when turned_from is not null
        then format('It is worked out from {}, the best estimate of GHI.', turned_from)
        when is_named
        then 'The settings name it.'
        when n_candidates = 1
        then 'It is the only series here.'
        when fault is not null
        then 'No sound series here covers as much of the year.'
        when mean_w_m2 is null
        then 'No series here has every month of the year, and none comes much nearer than this.'
        when grade = 1
        then
            format(
                'It is a ground record of {} whole years{}.',
                n_years,
                if(is_homogenised, ', once its steps are taken out', '')
            )
        when derivation = 'fused' and grade = 2 and len(stepping) > 0
        then
            format(
                'It joins the providers, and gives less weight to {}, whose level moves against the other records.',
                array_to_string(stepping, ' and ')
            )
        when grade = 2
        then
            format(
                '{} series{} has a {}lower {} error against {}, on data that no fit learned from.',
                if(derivation = 'fused', 'It joins the providers, and no', 'No'),
                if(is_long_enough, ' that is long enough', ' that covers the year'),
                if(derivation = 'fused', 'clearly ', ''),
                judged_at,
                reference
            )
        when grade = 3
        then 'It is a ground record, and no estimate that is long enough has been judged on it.'
        else
            format(
                'No reliable station has checked it. Of the series {}, it comes first by the accuracy expected of {}, and then by its length.',
                if(is_long_enough, 'that are long enough', 'here'),
                label
            )
    end as reason,
    n_years,
    -- The mean of the assessment where there is one, so that the two agree.
    if(is_long_enough, annual_kwh_m2 / 365.25, {{ kwh_m2("mean_w_m2") }}) as energy_kwh_m2,
    nullif(
        concat_ws(
            ' ',
            format(
                'The record has a break in {}, so these figures mix two levels.',
                strftime(break_date, '%B %Y')
            ),
            format(
                'Since its last break, the record has read {:.0f}% {} its level of {}-{}. These figures are at that earlier level.',
                abs(since_pct),
                if(since_pct > 0, 'above', 'below'),
                year(level_from_date),
                year(level_to_date)
            ),
            if(
                level_from = 'airport',
                'Uncalibrated, the airport model can be off by up to 10%, and most often reads high.',
                null
            ),
            if(
                has_trend and break_date is null,
                format(
                    'The record has {}: its last {} years lie {:.1f}% {} P50. No trend is projected; to rest P50 on recent years, set period under [assessment].',
                    if(latest_pct > 0, 'brightened', 'dimmed'),
                    n_latest,
                    abs(latest_pct),
                    if(latest_pct > 0, 'above', 'below')
                ),
                null
            ),
            if(
                do_providers_differ,
                format(
                    'No station has checked it, and the providers here differ by {:.0f}%.', span_pct
                ),
                null
            ),
            format('Do not rely on this: {}.', fault),
            {{ lacking_months() }}
        ),
        ''
    ) as caveat
from
    (
        select
            *,
            if(turned_from is null, variable, 'ghi') as level_variable,
            n_all_years >= {{ threshold("climate.fewest_years") }}
            and trend_r * latest_pct > 0
            and is_long_enough
            and abs(latest_pct) >= {{ threshold("climate.least_pct") }}
            and isfinite(trend_r)
            and abs(trend_r)
            * sqrt((greatest(n_all_years, 3) - 2) / greatest(1 - trend_r ^ 2, 1e-9))
            > student_t_quantile(
                (1 + {{ setting("trends.confidence") }}) / 2, greatest(n_all_years, 3) - 2
            ) as has_trend
        from {{ ref("int_best_series") }}
    )
inner join
    (
        select site_id, variable as level_variable, do_providers_differ, span_pct
        from {{ ref("int_product_errors") }}
    ) using (site_id, level_variable)
left join
    (
        select
            site_id,
            homogenised_product as product,
            variable,
            level_from_date,
            level_to_date,
            100 * (exp(sum(size)) - 1) as since_pct
        from {{ ref("int_reference_breaks") }}
        where is_later
        group by all
        having abs(since_pct) >= {{ setting("trends.min_step_pct") }}
    ) using (site_id, product, variable)
order by site_id, variable
