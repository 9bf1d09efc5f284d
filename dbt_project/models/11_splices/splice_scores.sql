-- One row per splice, site, variable, method and kind of holdout, against the reference record.
{{ partitioned_by(ref("int_site_builds")) }}
with
    blocks as (
        select
            plan_id,
            year(start_local) as year,
            month(start_local) as month,
            is_training,
            list(source_w_m2) as sources,
            list(reference_w_m2) as targets,
            list(toa_w_m2) as toas
        from {{ in_batch(ref("int_splice_pairs")) }}
        where is_mappable and source_w_m2 + reference_w_m2 is not null
        group by all
    ),
    estimates as (
        select
            plan_id,
            method,
            case
                when not is_training then 'outside' when left_out = year then 'year' else 'none'
            end as holdout,
            unnest(apply_mapping(method, parameters, sources, toas)) as estimate,
            unnest(targets) as truth
        from
            (
                select
                    *,
                    unnest(if(is_training, [year, {{ no_fold() }}], [{{ no_fold() }}])) as left_out
                from blocks
            )
        inner join {{ in_batch(ref("int_splice_fits")) }} using (plan_id, month, left_out)
    ),
    named as (
        select splice, site_id, variable, source, reference, estimates.*
        from estimates
        inner join {{ ref("int_splice_plans") }} using (plan_id)
    )
    {{ scores_of("named", "splice, site_id, variable, source, reference, method, holdout") }}
