-- One row per GHI match and bin of signed cos Z and the estimate's clear-sky index, on the default
-- clear sky.
select
    site_id,
    product,
    variable,
    reference,
    {{ middle_of("x") }} as signed_cos_zenith,
    {{ middle_of("y") }} as clear_sky_index,
    n_pairs as n,
    sum_error / n_pairs as mbe_w_m2,
    {{ percent("sum_error", "sum_reference") }} as mbe_pct,
    sum_reference / n_pairs as reference_mean_w_m2
from {{ ref("int_pair_sums") }}
inner join {{ ref("int_matches") }} using (site_id, match_id)
where x is not null and n_pairs >= {{ setting("validation.surface_min_hours") }}
