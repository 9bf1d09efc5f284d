-- One row per site with two or more estimates that were fitted by the hour on one sound station.
-- `members` are in order of held-out error; `inputs` are those of them in the joint fit.
{{ partitioned_by(ref("int_derived_builds")) }}
with
    candidates as (
        select
            site_id,
            product,
            series_id,
            reference,
            reference_id,
            method,
            chosen.parameters,
            sum_squared_error / fits.n_pairs as error
        from {{ in_batch(ref("corrections")) }} as chosen
        inner join
            (select match_id, reference_id, fault from {{ ref("int_fitted_matches") }}) using (
                match_id
            )
        inner join {{ ref("int_fits") }} as fits using (site_id, match_id, method)
        where
            fits.holdout != 'none'
            and fits.resolution = 'hour'
            and fault is null
            and {{ setting("correction.method") }} in ('auto', 'context')
    ),
    ranked as (
        select
            *,
            row_number() over (
                partition by site_id, reference order by round(error, 3), product
            ) as place
        from candidates
        -- The name is not ours to take where the user has given it to a series.
        anti join (from {{ ref("int_sampled_series") }} where product = 'fused') using (site_id)
        anti join (from {{ ref("int_splice_plans") }} where name = 'fused') using (site_id)
        qualify count(*) over (partition by site_id, reference) > 1
    ),
    wanted as (select unnest([series_id, reference_id]) from ranked),
    observed as (
        select *
        from {{ ref("int_fit_hours") }}
        anti join {{ ref("int_grid_fills") }} using (series_id, start_utc)
    ),
    series as materialized {{ listed_hours("observed", "wanted") }},
    suns as {{ listed_suns(ref("int_sunlit_hours"), ref("int_sites"), "ranked") }},
    sets as (
        select
            site_id,
            reference,
            reference_id,
            list(product order by place) as members,
            list(hours order by place) as estimates,
            arg_min(method, place) as method,
            arg_min(parameters, place) as parameters
        from series
        inner join ranked using (series_id)
        group by site_id, reference, reference_id
        qualify row_number() over (partition by site_id order by len(members) desc, reference) = 1
    ),
    tried as materialized(
        select
            site_id,
            reference,
            reference_id,
            members,
            try_fusion(
                sun, estimates, ground.hours, method, parameters, {{ fit_options() }}
            ) as trial
        from sets
        inner join series as ground on sets.reference_id = ground.series_id
        inner join suns using (site_id)
    ),
    scored as (
        select
            *,
            {% for name, method, test in [
                ("raw", "none", "!="),
                ("single", "single", "!="),
                ("joint", "context", "!="),
                ("fit", "context", "="),
            ] %}
                [
                    s for s in trial.scores if s.method = '{{ method }}'
                    and s.holdout {{ test }} 'none'
                ][1] as {{ name }},
            {% endfor %}
        from tried
    )
select
    site_id,
    reference,
    reference_id,
    members,
    list_select(members, trial.inputs) as inputs,
    trial.fallback_shares,
    joint.holdout,
    sqrt(single.sum_squared_error / single.n_pairs) as single_rmse_w_m2,
    sqrt(joint.sum_squared_error / joint.n_pairs) as rmse_w_m2,
    coalesce(
        {{ is_real_gain("joint.monthly_gains") }}
        and {{ keeps_distribution("joint.ksi_w_m2", "raw.ksi_w_m2") }},
        false
    ) as has_won,
    fit.parameters,
    fit.season_weights,
    trial.scores
from scored
