-- One row per site and variable: the series that ranks first, with what the ranking read.
-- A plane's is the one that is `turned_from` the best GHI.
{% set min_years = "greatest(" ~ setting("resource.min_years") ~ ", 2)" %}
with
    faults as (
        select series_id as ground_id, ground_fault, is_throughout, is_only_a_break
        from {{ ref("int_series_doubts") }}
    ),
    nonsense as (select series_id as source_id, own_fault from {{ ref("int_series_doubts") }}),
    levelled as (
        select hash(site_id, source_product, variable) as source_id
        from {{ ref("int_adapted_errors") }}
        semi join {{ ref("int_records") }} using (site_id, product, variable)
        where {{ setting("correction.method") }} in ('auto', 'ratio', 'context')
    ),
    priors_of as (
        select series_id as provider_id, product, vouched_pct, step_pct, prior_pct
        from {{ ref("int_priors") }}
    ),
    candidates as (
        select
            records.*,
            checks.* exclude (site_id, product, variable),
            priors.sigma_pct as origin_pct,
            -- A spliced record has its level from another product than its source.
            if(derivation in ('mapped', 'merged') is true, null, own.prior_pct) as product_pct,
            coalesce(product_pct, origin_pct) as prior_pct,
            own.vouched_pct,
            own.step_pct as provider_step_pct,
            own.product as provider,
            list_sort(
                list_distinct(list(own.product) filter (own.step_pct is not null) over rivals)
            ) as stepping,
            -- Once a station has set a product's level, its raw record is no rival.
            coalesce(derivation, 'homogenised') = 'homogenised'
            and source_id in (select source_id from levelled)
            -- Nor is a provider that steps a rival of the fusion that weighs it down.
            or (
                own.step_pct is not null
                and derivation is distinct from 'fused'
                and bool_or(derivation = 'fused') over rivals is true
            )
            -- Nor one sensor of the record that joins it with the others.
            or is_outranked as is_superseded,
            max(n_months) over rivals * {{ threshold("judging.nearly_as_long") }}
            <= n_months as is_nearly_as_long,
            priors.label,
            derivation = 'homogenised' is true as is_homogenised,
            case
                when
                    own_fault is not null
                    and ground_fault is null
                    and coalesce(ground_id = source_id, true)
                then own_fault
                when heeds_faults and not is_throughout
                then null
                when is_homogenised and is_only_a_break
                then null
                else ground_fault
            end as fault,
            records.product = given.best_estimate is true as is_named,
            n_years >= {{ min_years }} as is_long_enough,
            count(*) over rivals as n_candidates,
            max(n_years) over rivals as most_years,
            -- Errors compare only at one resolution: the finest that every judged rival has.
            case
                count(checks.reference) over rivals
                when count(hourly_rmse_w_m2) over rivals
                then 'hourly'
                when count(daily_rmse_w_m2) over rivals
                then 'daily'
                else 'monthly'
            end as judged_at,
            case
                judged_at
                when 'hourly'
                then hourly_rmse_w_m2
                when 'daily'
                then daily_rmse_w_m2
                else monthly_rmse_w_m2
            end as rmse_w_m2
        from {{ ref("int_records") }} as records
        left join {{ ref("int_ground_checks") }} as checks using (site_id, product, variable)
        left join faults using (ground_id)
        left join nonsense using (source_id)
        left join priors_of as own using (provider_id)
        left join {{ ref("stg_site_settings") }} as given using (site_id)
        inner join
            {{ ref("uncertainty_priors") }} as priors
            on level_from = priors.origin
            and quantity = priors.variable
        -- A plane that is worked out follows the best GHI, and its sensor only judges it.
        where
            (site_id, records.variable) not in (
                select (site_id, variable)
                from {{ ref("int_records") }}
                where derivation = 'transposed'
            )
        window rivals as (partition by site_id, records.variable)
    ),
    graded as (
        select
            *,
            case
                -- A typical year's measured hours are only a part of it.
                when level_from = 'ground' and is_typical_year
                then 6
                when
                    level_from = 'ground'
                    and is_long_enough
                    and n_years >= least({{ setting("assessment.ground_years") }}, 0.8 * most_years)
                then 1
                when level_from = 'airport'
                then 5
                when rmse_w_m2 is not null
                then 2
                when level_from = 'ground'
                then 3
                else 4
            end as grade
        from candidates
    ),
    ranked as (
        select
            *,
            dense_rank() over (
                partition by site_id, variable
                order by
                    is_named desc,
                    n_days + n_months = 0,
                    mean_w_m2 is null,
                    fault is not null,
                    is_superseded,
                    is_long_enough or is_nearly_as_long desc,
                    n_of_each_month >= {{ min_years }} or is_nearly_as_long desc,
                    -- Without a mean for the year, the most months come nearest to one.
                    if(mean_w_m2 is null, divide(n_months, 3), 0) desc,
                    grade,
                    if(
                        grade = 2,
                        round(
                            rmse_w_m2 / if(
                                derivation = 'fused', 1 + {{ threshold("judging.fused_margin") }}, 1
                            ),
                            3
                        ),
                        0
                    )
            ) as tier,
            row_number() over (
                partition by site_id, variable
                order by
                    coalesce(vouched_pct, origin_pct),
                    prior_pct,
                    is_homogenised desc,
                    n_of_each_month desc,
                    derivation = 'filled' is true,
                    kind = 'corrected' desc,
                    derivation = 'mapped' is true,
                    n_days desc,
                    product
            ) as place
        from graded
    ),
    leaders as (
        select site_id, arg_min(product, (tier, place)) as ghi_product
        from ranked
        where variable = 'ghi'
        group by all
    ),
    best as materialized(
        select
            * exclude (
                tier, place, ghi_product, hourly_rmse_w_m2, daily_rmse_w_m2, monthly_rmse_w_m2
            )
        from ranked
        left join leaders using (site_id)
        -- Among equals, the components come from one product.
        qualify
            row_number() over (
                partition by site_id, variable
                order by tier, product is distinct from ghi_product, place
            )
            = 1
    )
select *, null::varchar as turned_from
from best
union all by name
-- A plane has the best GHI's level, and years of its own.
select
    best.* replace (
        {% for name in [
            "product",
            "variable",
            "series_id",
            "n_days",
            "n_months",
            "n_of_each_month",
            "mean_w_m2",
            "months_lacking",
            "n_years",
            "first_year",
            "last_year",
            "annual_kwh_m2",
            "sd_kwh_m2",
            "n_recent",
            "recent_pct",
            "n_all_years",
            "n_latest",
            "latest_pct",
            "trend_r",
        ] %}
            plane.{{ name }} as {{ name }},
        {% endfor %}
        plane.n_years >= {{ min_years }} as is_long_enough
    ),
    best.product as turned_from
from best
inner join
    {{ ref("int_records") }} as plane
    on plane.source_id = best.series_id
    and plane.derivation = 'transposed'
