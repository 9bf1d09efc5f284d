-- One row per GHI match and bin of the ground's clear-sky index, with the estimate's index there
-- and its moving mean over three bins.
select
    site_id,
    product,
    variable,
    reference,
    {{ middle_of("k") }} as reference_index,
    n_pairs as n,
    estimate_index,
    estimate_index_sd,
    sum(n_pairs * estimate_index) over nearby / sum(n_pairs) over nearby as moving_mean_index
from {{ ref("int_pair_bins") }}
inner join {{ ref("int_matches") }} using (site_id, match_id)
where k is not null
window nearby as (partition by match_id order by k range between 1 preceding and 1 following)
