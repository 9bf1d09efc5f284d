-- One row per corrected or fused series, with the standard error of its long-term mean. The
-- station's own error is not in it.
with
    scores as (
        from {{ ref("int_scores") }}
        where derivation in ('corrected', 'fused') and holdout != 'site'
    ),
    chosen as (
        select
            site_id,
            adapted as product,
            variable,
            reference,
            own.resolution,
            own.seen_share,
            own.n_months,
            own.rmse_w_m2,
            raw.level_pct as raw_bias_pct,
            fit.level_pct as bias_pct,
            -- One month's bias is related to the next one's, so two count as one.
            greatest(sqrt(2) * own.month_error_pct, own.year_error_pct) as sampling_pct
        from (from scores where is_selected and holdout != 'none') as own
        inner join
            (from scores where is_selected and holdout = 'none') as fit using (
                site_id, adapted, variable, reference
            )
        inner join
            (from scores where method = 'none' and holdout = 'none') as raw using (
                site_id, adapted, variable, reference
            )
        where not {{ is_unsound(ref("faults"), "site_id") }} and raw.reference_mean_w_m2 > 0
    ),
    own as materialized(
        select
            site_id,
            series.product,
            series.variable,
            derivation,
            source_product,
            chosen.* exclude (site_id, product, variable),
            priors.sigma_pct as prior_pct,
            label,
            -- A product drifts from year to year, which no campaign can follow.
            prior_pct / 4 as drift_pct,
            -- What the unseen months keep, if their bias is the campaign's.
            raw_bias_pct - seen_share * (raw_bias_pct - bias_pct) as kept_pct,
            -- The prior and that one observation weigh the same.
            sqrt((prior_pct ^ 2 + kept_pct ^ 2) / 2) as unseen_pct,
            sqrt(
                drift_pct ^ 2
                + seen_share ^ 2 * (sampling_pct ^ 2 + bias_pct ^ 2)
                + ((1 - seen_share) * unseen_pct) ^ 2
            ) as fitted_pct,
            -- A few months may scatter less than the year would, which drifts as any other does.
            least(
                sqrt(drift_pct ^ 2 + greatest(sampling_pct ^ 2 * n_months / 12, drift_pct ^ 2)),
                fitted_pct
            ) as full_year_sigma_pct
        from {{ ref("int_adapted_series") }} as series
        left join chosen using (site_id, product, variable)
        inner join
            (select series_id as source_id, kind from {{ ref("int_sampled_series") }}) using (
                source_id
            )
        inner join
            {{ ref("uncertainty_priors") }} as priors
            on kind = priors.origin
            and series.variable = priors.variable
    ),
    -- Where a fusion falls back on a corrected product, it has that product's errors.
    fallbacks as (
        select
            site_id,
            'fused' as derivation,
            variable,
            sum(share) as share,
            weighted_avg(coalesce(fitted_pct, prior_pct), share) as sigma_pct,
            weighted_avg(rmse_w_m2 ^ 2, share) as mean_square
        from
            (
                select site_id, unnest(members) as source_product, unnest(fallback_shares) as share
                from {{ ref("int_fusions") }}
            )
        inner join (from own where derivation = 'corrected') using (site_id, source_product)
        where share > 0
        group by site_id, variable
    )
select
    site_id,
    product,
    variable,
    derivation,
    source_product,
    (
        coalesce(fitted_pct, prior_pct) * (1 - coalesce(share, 0))
        + coalesce(share * fallbacks.sigma_pct, 0)
    )::double as sigma_pct,
    case
        when reference is null
        then
            format(
                'A prior for {}: no sound station here has measured its {}.', label, upper(variable)
            )
        else
            format(
                'The scatter of the held-out bias over {} months of {}, {}and the product''s drift between years.',
                n_months,
                reference,
                case
                    when seen_share < 0.995
                    then
                        format(
                            'a prior for the {:.0f}% of the year''s sun that they did not see, ',
                            100 * (1 - seen_share)
                        )
                    else ''
                end || if(
                    abs(bias_pct) >= 0.25, format('a bias of {:+.1f}% that is left, ', bias_pct), ''
                )
            )
    end as basis,
    sqrt(rmse_w_m2 ^ 2 + coalesce(share * (mean_square - rmse_w_m2 ^ 2), 0)) as rmse_w_m2,
    resolution,
    reference,
    n_months,
    seen_share,
    if(seen_share < 1, full_year_sigma_pct, null) as full_year_sigma_pct
from own
left join fallbacks using (site_id, derivation, variable)
