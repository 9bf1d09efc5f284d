-- One row per splice and period of the merged record, naming where its value comes from.
{{ partitioned_by(ref("int_site_builds")) }}
with
    fits as (
        from {{ in_batch(ref("int_splice_fits")) }}
        semi join
            (select plan_id, chosen_method as method from {{ ref("int_splice_plans") }}) using (
                plan_id, method
            )
        where left_out = {{ no_fold() }}
    ),
    months as (
        select
            plan_id,
            month(start_local) as month,
            list(start_local) as starts,
            list(source_w_m2) as sources,
            list(toa_w_m2) as toas
        from {{ in_batch(ref("int_splice_pairs")) }}
        where is_mappable and source_w_m2 is not null
        group by all
    ),
    mapped as (
        select
            plan_id,
            unnest(starts) as start_local,
            unnest(apply_mapping(method, parameters, sources, toas)) as raw_mapped
        from months
        inner join fits using (plan_id, month)
    ),
    capped as (
        select
            *,
            start_local::date as date,
            if(
                source_w_m2 is null,
                null,
                least(
                    greatest(coalesce(raw_mapped, source_w_m2), 0),
                    {{ physical_ceiling("resolution = 'hour'") }}
                )
            ) as mapped_w_m2
        from {{ in_batch(ref("int_splice_pairs")) }}
        semi join fits using (plan_id)
        inner join {{ ref("int_splice_plans") }} using (site_id, plan_id)
        left join mapped using (plan_id, start_local)
    )
select
    splice,
    site_id,
    variable,
    resolution,
    start_local,
    source_w_m2,
    mapped_w_m2,
    reference_w_m2,
    coalesce(reference_w_m2, mapped_w_m2) as value_w_m2,
    if(reference_w_m2 is null, mapped_product, reference) as origin,
    plan_id
from capped
