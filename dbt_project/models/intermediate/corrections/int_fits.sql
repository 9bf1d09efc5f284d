-- One row per match, method and fold that the fit left out; -1 for the fit on everything.
{{ partitioned_by(ref("int_site_builds")) }}
with
    samples as (
        select *
        from {{ in_batch(ref("int_fit_samples")) }}
        qualify count(*) over (partition by match_id) > 1
    ),
    folds as (select site_id, match_id, fold, resolution from samples),
    training as {{ training_folds("folds", "match_id") }},
    gathered as (
        select
            match_id,
            left_out,
            flatten(list(estimates)) as estimates,
            flatten(list(truths)) as truths
        from training
        inner join samples using (match_id, fold)
        group by all
    ),
    mappings as (
        select
            match_id,
            left_out,
            unnest(['linear', 'quantile']) as method,
            unnest(
                [
                    fit_mapping('linear', estimates, truths, []),
                    fit_mapping('quantile', estimates, truths, [])
                ]
            ) as parameters
        from gathered
    ),
    moments as materialized(
        select match_id, fold, context_moments(hours, estimates, clear_skies, xs, truths) as moments
        from samples
        where resolution = 'hour'
    ),
    bins as (
        select match_id, left_out, x, y, sum(columns('^(n_pairs|sum_.*)$'))
        from training
        inner join {{ in_batch(ref("int_fit_bins")) }} using (match_id, fold)
        group by all
    ),
    fits as (
        select *
        from mappings
        union all
        select
            match_id,
            left_out,
            'context',
            fit_context(list(moments order by fold), {{ setting("correction.ridge") }})
        from training
        inner join moments using (match_id, fold)
        group by all
        union all
        select match_id, left_out, 'polynomial', parameters
        from {{ polynomials_of("bins", "match_id, left_out") }}
    ),
    cases as (select distinct site_id, match_id, left_out, resolution from training),
    complete as (
        -- Methods are compared on the same rows, so each must fit with every fold left out.
        select *
        from fits
        window own as (partition by match_id, method)
        qualify
            bool_and(parameters is not null) over own
            and count(*) over own = count(distinct left_out) over (partition by match_id)
            and bool_and(parameters is not null) filter (method = 'linear') over (
                partition by match_id
            )
    ),
    fitted as (select * from cases semi join complete using (match_id))
select site_id, complete.*
from complete
inner join cases using (match_id, left_out)
union all
select site_id, match_id, left_out, 'none', []
from fitted
union all
select site_id, match_id, left_out, 'published', parameters
from fitted
inner join {{ ref("int_sites") }} using (site_id)
inner join {{ ref("int_published_fits") }} using (is_coastal)
where resolution = 'hour'
