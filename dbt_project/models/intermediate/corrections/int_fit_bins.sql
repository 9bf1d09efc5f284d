-- One row per match, fold and bin of the error surface.
{{ partitioned_by(ref("int_site_builds")) }}
with
    hours as (
        select
            site_id,
            match_id,
            fold,
            unnest(estimates) as estimate,
            unnest(truths) as truth,
            unnest(clear_skies) as clear,
            unnest(xs) as cos_z,
            unnest(scored_months) as month
        from {{ in_batch(ref("int_fit_samples")) }}
        where resolution = 'hour'
    )
select
    site_id,
    match_id,
    fold,
    {{ middle_of(bin_of("cos_z")) }} as x,
    {{ middle_of(bin_of("estimate / clear")) }} as y,
    count(*) as n_pairs,
    sum(estimate - truth) as sum_error,
    sum(truth) as sum_reference
from hours
where month is not null
group by all
