-- One row per GHI series and rotated principal component of its product's monthly anomalies.
with
    anomalies as (
        select product, site_id, epoch(date) as month, anomaly_w_m2 / sd_w_m2 as score
        from ({{ anomalies_of(ref("int_months"), ref("int_series")) }})
        where variable = 'ghi' and sd_w_m2 > 1e-9
        qualify count(*) over (partition by series_id) >= 36
    ),
    numbered as (
        select *, dense_rank() over (partition by product order by site_id) as number from anomalies
    ),
    solved as materialized(
        select
            product,
            max(number) as n_sites,
            rotated_loadings(
                list(number), list(month), list(score), {{ setting("trends.n_regions") }}
            ) as loadings
        from numbered
        group by product
        having n_sites >= 3
    ),
    parts as (
        select
            product,
            n_sites,
            divide(len(loadings), n_sites) as n_components,
            unnest(loadings) as loading,
            generate_subscripts(loadings, 1) - 1 as place
        from solved
    )
select
    product,
    site_id,
    place % n_components + 1 as component,
    loading,
    100 * sum(loading ^ 2) over (partition by product, component) / n_sites as variance_pct,
    loading = max(loading) over (partition by product, site_id) as is_own_region
from (select *, divide(place, n_components) + 1 as number from parts)
inner join (select distinct product, site_id, number from numbered) using (product, number)
