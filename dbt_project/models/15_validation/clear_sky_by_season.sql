-- One row per GHI match, season and bin of the ground's clear-sky index, with the estimate's index
-- there and its moving mean over three bins.
select
    site_id,
    product,
    variable,
    reference,
    {{ season("month") }} as season,
    {{ middle_of("k") }} as reference_index,
    n_pairs as n,
    sum_index / n_pairs as estimate_index,
    sum(sum_index) over nearby / sum(n_pairs) over nearby as moving_mean_index
from {{ ref("int_pair_sums") }}
inner join {{ ref("int_matches") }} using (site_id, match_id)
inner join {{ ref("int_sites") }} using (site_id)
where k is not null
window nearby as (partition by match_id, month order by k range between 1 preceding and 1 following)
