-- One row per match, fold and bin of the error surface.
{{ partitioned_by("int_fit_builds") }}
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
        from {{ in_batch("int_fit_samples") }}
        where resolution = 'hour'
    )
select
    site_id,
    match_id,
    fold,
    {{ binned("cos_z") }} as x,
    {{ binned("estimate / clear") }} as y,
    count(*) as n_pairs,
    sum(estimate - truth) as sum_error,
    sum(truth) as sum_reference
from hours
where month is not null
group by all
