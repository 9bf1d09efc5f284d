-- One row per GHI match and bin of signed cos Z and the estimate's clear-sky index, on the default
-- clear sky.
{{ partitioned_by("int_site_builds") }}
with
    bins as (
        select
            match_id,
            {{ binned("signed_cos_zenith") }} as x,
            {{ binned("estimate_w_m2 / toa_w_m2 / clear_transmittance") }} as y,
            {{ error_sums("estimate_w_m2", "reference_w_m2") }}
        from {{ pairs_in_the_sun("source") }}
        inner join (select site_id, clear_transmittance from {{ ref("int_sites") }}) using (site_id)
        where is_usable
        group by all
    )
select
    site_id,
    product,
    variable,
    reference,
    x as signed_cos_zenith,
    y as clear_sky_index,
    n_pairs as n,
    sum_error / n_pairs as mbe_w_m2,
    {{ percent("sum_error", "sum_reference") }} as mbe_pct
from bins
inner join {{ ref("int_source_matches") }} using (match_id)
where variable = 'ghi' and n_pairs >= {{ setting("validation.surface_min_hours") }}
