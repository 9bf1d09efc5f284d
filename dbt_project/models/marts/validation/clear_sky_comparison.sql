-- One row per GHI match and bin of the ground's clear-sky index, with the estimate's index there
-- and its moving mean over three bins.
{{ partitioned_by("int_site_builds") }}
with
    bins as (
        select
            match_id,
            {{ binned("reference_index") }} as bin,
            count(*) as n,
            avg(estimate_w_m2 / clear_sky_w_m2) as estimate_index,
            stddev_samp(estimate_w_m2 / clear_sky_w_m2) as estimate_index_sd
        from {{ pairs_in_the_sun("source") }}
        where is_usable
        group by all
    )
select
    site_id,
    product,
    variable,
    reference,
    bin as reference_index,
    n,
    estimate_index,
    estimate_index_sd,
    sum(n * estimate_index) over nearby / sum(n) over nearby as moving_mean_index
from bins
inner join {{ ref("int_source_matches") }} using (match_id)
where variable = 'ghi'
window
    nearby as (
        partition by match_id
        order by
            bin range
            between 1.5
            * {{ setting("validation.surface_bin") }} preceding and 1.5
            * {{ setting("validation.surface_bin") }} following
    )
