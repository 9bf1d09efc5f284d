-- One row per product and pool, saying whether the pooled polynomial won on sites that it never
-- saw.
with
    gains as (
        select
            product,
            is_coastal,
            matches.site_id,
            month,
            max(errors.n_pairs) as n_pairs,
            sum(sum_squared_error) filter (method = 'none') as raw,
            sum(sum_squared_error) filter (method = 'pooled') as pooled
        from {{ ref("int_pooled_errors") }} as errors
        inner join {{ ref("int_fitted_matches") }} as matches using (match_id)
        where errors.holdout = 'site'
        group by all
    ),
    scores as (
        select
            product,
            is_coastal,
            count(distinct site_id) as n_sites,
            count(distinct site_id) filter (is_better) as n_better,
            sqrt(sum(raw) / sum(n_pairs)) as raw_rmse_w_m2,
            sqrt(sum(pooled) / sum(n_pairs)) as rmse_w_m2,
            n_better > n_sites / 2
            and {{ gain_in_errors("raw - pooled") }}
            > {{ setting("correction.noise_errors") }} as has_won
        from
            (
                select *, sum(raw - pooled) over (partition by product, site_id) > 0 as is_better
                from gains
            )
        group by product, is_coastal
    )
select
    product,
    is_coastal,
    coalesce(n_sites, 1) as n_sites,
    n_better,
    raw_rmse_w_m2,
    rmse_w_m2,
    has_won is true as has_won,
    parameters
from {{ ref("int_pooled_fits") }}
left join scores using (product, is_coastal)
where left_out_site_id is null
