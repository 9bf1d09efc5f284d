-- One row per GHI match and bin of the ground's clear-sky index, with the estimate's index there
-- and its moving mean over three bins.
with
    bins as (
        select
            site_id,
            match_id,
            k,
            sum(n_pairs)::bigint as n,
            sum(sum_index) / n as estimate_index,
            sum(sum_squared_index) - n * estimate_index ^ 2 as scatter
        from {{ ref("int_pair_sums") }}
        where k is not null
        group by site_id, match_id, k
    )
select
    site_id,
    product,
    variable,
    reference,
    {{ middle_of("k") }} as reference_index,
    n,
    estimate_index,
    sqrt(greatest(scatter, 0) / nullif(n - 1, 0)) as estimate_index_sd,
    sum(n * estimate_index) over nearby / sum(n) over nearby as moving_mean_index
from bins
inner join {{ ref("int_matches") }} using (site_id, match_id)
window nearby as (partition by match_id order by k range between 1 preceding and 1 following)
