-- One row per corrected or fused product whose hours have DNI or DHI, with the method that splits
-- its GHI, and each method's scores where the ground has measured the beam.
{{ partitioned_by(ref("int_derived_builds")) }}
with
    hourly as (
        select site_id, product, kind, list(variable) as variables
        from {{ in_batch(ref("int_sampled_series")) }}
        where resolution = 'hour'
        group by all
    ),
    with_beam as (
        select *
        from hourly
        where
            'ghi' in variables
            and list_has_any(variables, ['dni', 'dhi'])
            or (kind = 'ground' and 'dni' in variables)
    ),
    adapted as (
        select
            site_id,
            chosen.product || '_corrected' as product,
            [chosen.product] as members,
            members as inputs,
            method as ghi_method,
            parameters as ghi_parameters,
            if(
                matches.resolution = 'hour' and fault is null, matches.reference, null
            ) as ghi_reference
        from {{ in_batch(ref("corrections")) }} as chosen
        left join {{ ref("int_fitted_matches") }} as matches using (site_id, match_id)
        where method is not null
        union all
        select site_id, 'fused', members, inputs, 'context', parameters, reference
        from {{ in_batch(ref("int_fusions")) }}
        where has_won
    ),
    plans as (
        select adapted.*, ground.product as reference, 'dni' in ground.variables as has_dni
        from adapted
        semi join with_beam as own on adapted.site_id = own.site_id and own.product in members
        left join
            (
                from with_beam
                anti join
                    (from {{ ref("station_faults") }} where is_throughout) using (site_id, product)
                where kind = 'ground'
            ) as ground
            on adapted.site_id = ground.site_id
            and ghi_reference is not null
        qualify
            row_number() over (
                partition by adapted.site_id, adapted.product
                order by has_dni desc, reference = ghi_reference desc, reference
            )
            = 1
    ),
    measured as (select * from plans where reference is not null),
    wanted as (
        select site_id, unnest(inputs || [reference, ghi_reference]) as product from measured
    ),
    products as materialized {{ listed_components(ref("int_fit_hours"), "wanted") }},
    suns as {{ listed_suns(ref("int_sunlit_hours"), ref("int_sites"), "measured") }},
    estimates as (
        select
            own.site_id,
            own.product,
            list(components order by list_position(inputs, listed.product)) as estimates
        from products as listed
        inner join measured as own on listed.site_id = own.site_id and listed.product in inputs
        group by all
    ),
    tried as materialized(
        select
            own.site_id,
            own.product,
            try_splits(
                sun,
                estimates,
                for_ghi.components.ghi,
                for_dni.components,
                ghi_method,
                ghi_parameters,
                {{ fit_options() }}
            ) as scores
        from estimates
        inner join measured as own using (site_id, product)
        inner join suns using (site_id)
        inner join
            products as for_ghi on (own.site_id, ghi_reference) = (for_ghi.site_id, for_ghi.product)
        inner join
            products as for_dni on (own.site_id, reference) = (for_dni.site_id, for_dni.product)
    ),
    held_out as (
        select
            *,
            max(ksi_w_m2) filter (method = 'none') over (
                partition by site_id, product
            ) as raw_ksi_w_m2
        from (select site_id, product, unnest(scores, max_depth := 2) from tried)
        where variable = 'dni' and holdout != 'none'
    ),
    chosen as (
        select
            site_id,
            product,
            holdout,
            arg_min(method, (round(sum_squared_error, 3), method)) as method
        from held_out
        where
            -- What `fused` does not fit afresh, it takes from the corrected products.
            (product != 'fused' or method = 'context')
            and (
                method = 'closure'
                or (
                    {{ setting("correction.method") }} != 'none'
                    and {{ is_real_gain("monthly_gains") }}
                    and {{ keeps_distribution("ksi_w_m2", "raw_ksi_w_m2") }}
                )
            )
        group by all
    )
select
    site_id,
    product,
    members,
    inputs,
    coalesce(chosen.method, 'separation') as method,
    chosen.holdout,
    if(chosen.method is null, null, reference) as reference,
    if(has_dni, 'dni', 'dhi') as reference_variable,
    if(chosen.method is null, [], scores) as scores,
    [s for s in scores if s.method = chosen.method and s.holdout = 'none'][1] as fit
from plans
left join chosen using (site_id, product)
left join tried using (site_id, product)
