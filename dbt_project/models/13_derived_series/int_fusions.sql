-- One row per site with two or more estimates that were fitted by the hour on one sound station.
-- `members` are in order of held-out error; `inputs` are those of them in the joint fit.
{{ partitioned_by(ref("int_derived_builds")) }}
with
    named as (
        select *, {{ derived_name(ref("derivations"), "fused") }} as fused_product
        from {{ in_batch(ref("corrections")) }}
    ),
    ranked as (
        select
            site_id,
            named.product,
            named.series_id,
            named.reference,
            reference_id,
            method,
            named.parameters,
            row_number() over (
                partition by site_id, named.reference
                order by round(sum_squared_error / n_pairs, 3), named.product
            ) as place
        from named
        inner join {{ ref("int_fits") }} as fits using (site_id, match_id, method)
        where
            holdout != 'none'
            and fits.resolution = 'hour'
            and not is_unsound
            and {{ setting("correction.method") }} in ('auto', 'context')
            -- The name is not ours to take where the user has given it to a series.
            and (site_id, fused_product) not in (
                select (site_id, product)
                from {{ ref("int_sampled_series") }}
                union all
                select (site_id, splice)
                from {{ ref("int_splice_plans") }}
            )
        qualify count(*) over (partition by site_id, named.reference) > 1
    ),
    sets as (
        select
            site_id,
            reference,
            reference_id,
            list(product order by place) as members,
            list(estimate order by place) as estimates,
            arg_min(columns('^(method|parameters|sun|ground)$'), place)
        from
            {{
                with_paired_hours(
                    "ranked",
                    ref("int_fit_hours"),
                    ref("int_grid_fills"),
                    ref("int_sunlit_hours"),
                    ref("int_sites"),
                )
            }}
        group by site_id, reference, reference_id
        qualify row_number() over (partition by site_id order by len(members) desc, reference) = 1
    ),
    tried as materialized(
        select
            site_id,
            reference,
            reference_id,
            members,
            try_fusion(sun, estimates, ground, method, parameters, {{ fit_options() }}) as trial
        from sets
    ),
    scores as (select site_id, unnest(trial.scores, max_depth := 2) from tried)
select
    site_id,
    reference,
    reference_id,
    members,
    list_select(members, trial.inputs) as inputs,
    trial.fallback_shares,
    trial.scores,
    holdout,
    has_won is true as has_won,
    parameters,
    season_weights
from tried
left join (from {{ judged_methods("scores", "site_id") }} where method = 'context') using (site_id)
