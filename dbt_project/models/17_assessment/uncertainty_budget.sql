-- One row per best estimate, horizon and independent source of error.
with
    best as (from {{ ref("int_best_series") }}),
    stations as (
        select series_id, site_id, product
        from {{ ref("int_sampled_series") }}
        where kind = 'ground'
    ),
    adapted as (
        select
            errors.site_id,
            -- Where no correction won, the same trial has judged the raw product.
            if(unchanged.product is null, errors.product, source_product) as product,
            errors.variable,
            {'sigma_pct':sigma_pct, 'basis':basis} as fitted
        from {{ ref("int_adapted_errors") }} as errors
        left join
            (from {{ ref("corrections") }} where method = 'none') as unchanged
            on derivation = 'corrected'
            and (errors.site_id, source_product, errors.variable)
            = (unchanged.site_id, unchanged.product, unchanged.variable)
        where errors.reference is not null
    ),
    products as (
        select
            best.site_id,
            best.product,
            variable,
            'product' as source,
            if(
                filled_pct >= {{ threshold("judging.filled_pct") }} [1], filled_pct, null
            ) as filled_pct,
            case
                when fault is not null
                then
                    {
                        'sigma_pct':greatest({{ threshold("judging.faulty_pct") }}, prior_pct),
                        'basis':format('A guess, which may be far too low: {}.', fault),
                    }
                when mean_w_m2 is null and level_from = 'ground'
                then
                    {
                        'sigma_pct':greatest({{ threshold("judging.faulty_pct") }}, prior_pct),
                        'basis':'A guess. ' || {{ lacking_months() }}
                    }
                when level_from = 'ground'
                then
                    {
                        'sigma_pct':sqrt(prior_pct ^ 2 + coalesce(gaps.bias_pct, 0) ^ 2),
                        'basis':'The hours and days that the ground record lacks.',
                    }
                when calibrated.sigma_pct is not null
                then
                    {
                        'sigma_pct':sqrt(calibrated.sigma_pct ^ 2 + coalesce(best.bias_pct, 0) ^ 2),
                        'basis':calibrated.error_basis,
                    }
                when isfinite(fitted.sigma_pct)
                then fitted
                when reference is not null and isfinite(best.bias_pct)
                then
                    {
                        -- A third of the prior stands for the years that the station did not see.
                        'sigma_pct':sqrt(
                            best.bias_pct ^ 2
                            + coalesce(bias_error_pct, 0) ^ 2
                            + (1 - seen_share + 1 / 9) * prior_pct ^ 2
                        ),
                        'basis':format(
                            'Its bias of {:+.1f}% against {}, the error of that, and a prior for the {} not seen.',
                            round(best.bias_pct, 1) + 0,
                            reference,
                            if(seen_share < 1, 'seasons and years', 'years')
                        ),
                    }
                else
                    {
                        'sigma_pct':prior_pct,
                        'basis':format(
                            'A prior for {} that no sound station has checked{}.',
                            label,
                            if(level_from = 'airport', ', whose bias is upward', '')
                        ),
                    }
            end as error
        from best
        left join adapted using (site_id, product, variable)
        left join {{ ref("int_unfilled_gaps") }} as gaps on best.measured_id = gaps.series_id
        left join
            {{ ref("int_calibrated_airports") }} as calibrated
            on best.site_id = calibrated.site_id
            and level_from = 'calibrated_airport'
    ),
    -- Nothing shows that the latest level, which a homogenised record takes, is the true one.
    steps as (
        select
            site_id,
            {{ derived_name(ref("derivations"), "homogenised", "breaks.product") }} as product,
            variable,
            max(abs(size_pct)) / 2 as step_pct
        from {{ ref("breaks") }} as breaks
        where is_adjusted
        group by all
    ),
    doubts as (
        select
            site_id as doubted_site_id,
            product as doubted_product,
            variable as doubted_variable,
            sqrt(sum(doubt_pct ^ 2)) as doubt_pct,
            {{ phrases() }} as doubt
        from {{ ref("faults") }}
        where effect = 'warns' and doubt_pct is not null
        group by all
    ),
    instruments as (
        select
            best.site_id,
            best.product,
            variable,
            'instrument' as source,
            if(variable = 'dni', given.instrument_dni_pct, given.instrument_ghi_pct) as stated_pct,
            sqrt(
                coalesce(doubt_pct, 0) ^ 2 + coalesce(
                    stated_pct,
                    if(
                        variable = 'dni',
                        {{ setting("assessment.instrument_dni_pct") }},
                        {{ setting("assessment.instrument_ghi_pct") }}
                    )
                )
                ^ 2
            ) as sigma_pct,
            format(
                'The sensor of {}, {}.{}',
                coalesce(stations.product, reference),
                if(stated_pct is null, 'assumed to be well kept', 'as its site''s settings state'),
                coalesce(format(' Also {:.1f}% for signs that it {}.', doubt_pct, doubt), '')
            ) as basis
        from best
        left join stations on best.ground_id = stations.series_id
        left join
            {{ ref("stg_site_settings") }} as given
            on coalesce(stations.site_id, reference_site_id) = given.site_id
        left join
            doubts
            on (doubted_site_id, doubted_product, doubted_variable) = (
                coalesce(stations.site_id, reference_site_id),
                coalesce(stations.product, reference),
                best.variable
            )
        where coalesce(stations.product, reference) is not null
    ),
    spreads as (
        select *, {{ percent("sd_kwh_m2", "annual_kwh_m2") }} as sd_pct
        from best
        where is_long_enough and annual_kwh_m2 > 0
    ),
    horizons as (select unnest([1, 10, 25]) as horizon_years),
    sources as (
        select
            site_id,
            product,
            variable,
            source,
            horizon_years,
            sqrt(
                error.sigma_pct ^ 2
                + coalesce(step_pct, 0) ^ 2
                + coalesce({{ threshold("judging.fill_error") }} * filled_pct, 0) ^ 2
            ) as sigma_pct,
            error.basis
            || if(step_pct is null, '', ' Also half the largest step that was taken out.')
            || coalesce(
                format(' Also the {:.0f}% of its sun that is filled in within days.', filled_pct),
                ''
            ) as basis
        from products
        left join steps using (site_id, product, variable)
        cross join horizons
        union all
        select site_id, product, variable, source, horizon_years, sigma_pct, basis
        from instruments
        cross join horizons
        union all
        select
            site_id,
            product,
            variable,
            unnest(['record_length', 'variability']),
            horizon_years,
            sd_pct / sqrt(unnest([n_years, horizon_years])),
            format(
                'Annual totals vary by {:.1f}%; this is the error of the mean of {}.',
                sd_pct,
                unnest(
                    [format('the {} on record', n_years), format('the {} to come', horizon_years)]
                )
            )
        from spreads
        cross join horizons
    )
select site_id, product, variable, horizon_years, source, sigma_pct::double as sigma_pct, basis
from sources
order by site_id, variable, horizon_years, source
