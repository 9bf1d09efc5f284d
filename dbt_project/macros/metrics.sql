{# The end of `scores_of`: from its `blocks` and `matches` to the rows of `validation`. #}
{% macro metrics_of_blocks() %}
    by_block as (
        select
            match_id,
            resolution,
            subset,
            block,
            sum(columns('^(n_pairs|sum_.*)$')),
            flatten(list(estimates)) as estimates,
            flatten(list(truths)) as truths
        from (select *, unnest(subsets) as subset from blocks)
        where subset is not null
        group by all
    ),
    totals as (
        select
            match_id,
            resolution,
            subset,
            {{ error_metrics() }},
            count(*) as n_blocks,
            count(distinct block) as n_months,
            sum(sum_error ^ 2)
            - 2 * mbe_w_m2 * sum(sum_error * n_pairs)
            + mbe_w_m2 ^ 2 * sum(n_pairs ^ 2) as block_scatter,
            sum(list_dot_product(estimates, estimates)) / n
            - (reference_mean_w_m2 + mbe_w_m2) ^ 2 as estimate_variance,
            sum(list_dot_product(truths, truths)) / n
            - reference_mean_w_m2 ^ 2 as reference_variance,
            (estimate_variance + reference_variance - rmse_w_m2 ^ 2 + mbe_w_m2 ^ 2)
            / 2 as covariance,
            distribution_gap(flatten(list(estimates)), flatten(list(truths))) as gap
        from by_block
        group by match_id, resolution, subset
    ),
    spreads as (
        select
            * replace (
                if(estimate_variance > 1e-6, estimate_variance, null) as estimate_variance,
                if(reference_variance > 1e-6, reference_variance, null) as reference_variance
            ),
            student_t_quantile(0.975, n_blocks - 1)
            * sqrt(greatest(block_scatter, 0) * n_blocks / nullif(n_blocks - 1, 0))
            / n as mbe_margin,
            coalesce(
                max(if(resolution = 'monthly', n, n_months)) filter (subset = 'all') over (
                    partition by match_id
                ),
                0
            )
            < 12 as is_short_record
        from totals
    )
    select
        site_id,
        product,
        variable,
        reference,
        reference_site_id,
        resolution,
        subset,
        n,
        reference_mean_w_m2,
        mbe_w_m2,
        mae_w_m2,
        rmse_w_m2,
        mbe_pct,
        mae_pct,
        rmse_pct,
        covariance / greatest(sqrt(estimate_variance * reference_variance), abs(covariance))
        + 0 * estimate_variance * reference_variance as r,
        mbe_w_m2 - mbe_margin as mbe_low_w_m2,
        mbe_w_m2 + mbe_margin as mbe_high_w_m2,
        covariance / estimate_variance as slope,
        reference_mean_w_m2 - slope * (reference_mean_w_m2 + mbe_w_m2) as intercept_w_m2,
        gap.ksi as ksi_w_m2,
        gap.excess as over_w_m2,
        {{ percent("gap.ksi", "gap.critical_area") }} as ksi_pct,
        {{ percent("gap.excess", "gap.critical_area") }} as over_pct,
        (gap.ksi + gap.excess + 2 * rmse_w_m2) / 4 as cpi_w_m2,
        (ksi_pct + over_pct + 2 * rmse_pct) / 4 as cpi_pct,
        {% for metric in ["mbe", "mae", "rmse"] %}
            if(resolution = 'hourly', null, {{ mj_m2(metric ~ "_w_m2") }}) as {{ metric }}_mj_m2,
        {% endfor %}
        distance_km,
        is_short_record,
        is_in_sample
    from spreads
    inner join matches using (match_id)
{% endmacro %}
