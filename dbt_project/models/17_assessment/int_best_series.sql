-- One row per site and variable: the series that ranks first, with what the ranking read.
{% set min_years = "greatest(" ~ setting("resource.min_years") ~ ", 2)" %}
with
    faults as (
        select
            series_id as ground_id,
            format(
                '{} {}', product, string_agg(distinct fault, ' and ' order by fault)
            ) as ground_fault,
            bool_or(is_throughout) as is_throughout,
            bool_and(regexp_full_match(fault, 'steps in level in \w+ \d+')) as is_only_a_break
        from
            (
                select site_id, product, variable, fault, is_throughout
                from {{ ref("station_faults") }}
                inner join {{ ref("int_sampled_series") }} using (site_id, product)
                where variable = 'ghi' or is_throughout
                union all
                select site_id, product, variable, {{ sensor_fault_in_words() }}, kind = 'scale'
                from {{ ref("sensor_faults") }}
                where variable != 'ghi'
            )
        inner join {{ ref("int_sampled_series") }} using (site_id, product, variable)
        group by series_id, product
    ),
    candidates as (
        select
            records.*,
            checks.* exclude (site_id, product, variable),
            priors.sigma_pct as prior_pct,
            priors.label,
            case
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
        left join {{ ref("stg_site_settings") }} as given using (site_id)
        inner join
            {{ ref("uncertainty_priors") }} as priors
            on level_origin = priors.origin
            and replace(records.variable, '_clear', '') = priors.variable
        window rivals as (partition by site_id, records.variable)
    ),
    graded as (
        select
            *,
            case
                -- A typical year's measured hours are only a part of it.
                when level_origin = 'ground' and is_typical_year
                then 6
                when
                    level_origin = 'ground'
                    and is_long_enough
                    and n_years >= least({{ setting("assessment.ground_years") }}, 0.8 * most_years)
                then 1
                when level_origin = 'airport'
                then 5
                when rmse_w_m2 is not null
                then 2
                when level_origin = 'ground'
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
                    is_long_enough desc,
                    n_of_each_month >= {{ min_years }} desc,
                    -- Without a mean for the year, the most months come nearest to one.
                    if(mean_w_m2 is null, divide(n_months, 3), 0) desc,
                    grade,
                    if(grade = 2, round(rmse_w_m2, 3), 0)
            ) as tier,
            row_number() over (
                partition by site_id, variable
                order by
                    prior_pct,
                    is_homogenised desc,
                    n_of_each_month desc,
                    ends_with(product, '_filled'),
                    kind = 'corrected' desc,
                    ends_with(product, '_mapped'),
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
    )
select * exclude (tier, place, ghi_product, hourly_rmse_w_m2, daily_rmse_w_m2, monthly_rmse_w_m2)
from ranked
left join leaders using (site_id)
-- Among equals, the components come from one product.
qualify
    row_number() over (
        partition by site_id, variable order by tier, product is distinct from ghi_product, place
    )
    = 1
