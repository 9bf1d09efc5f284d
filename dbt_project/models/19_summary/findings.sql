-- One row per result worth a sentence.
with
    totals as (
        select
            site_id,
            variable,
            {
                'product':product,
                'n_years':max(n_years),
                'first_year':max(first_year),
                'last_year':max(last_year),
                'p50':max(p50_kwh_m2),
                'p90':max(p90_kwh_m2) filter (horizon_years = 1),
                'longest':max(horizon_years),
                'p90_longest':arg_max(p90_kwh_m2, horizon_years),
                'caveat':max(caveat)
            } as total
        from {{ ref("assessments") }}
        group by site_id, variable, product
    ),
    resources as (
        select
            best.*,
            is_typical_year,
            n_of_each_month,
            ghi.total as ghi,
            dni.total as dni,
            greatest({{ setting("resource.min_years") }}, 2) as min_years,
            {{ threshold("climate.short_years") }} as short_years
        from {{ ref("best_estimates") }} as best
        inner join {{ ref("int_best_series") }} using (site_id, variable)
        left join totals as ghi using (site_id, variable)
        left join (from totals where variable = 'dni') as dni using (site_id)
        where best.variable = 'ghi' and energy_kwh_m2 is not null
    ),
    scores as (
        select scores.*, fault
        from {{ ref("validation") }} as scores
        semi join
            (
                select site_id, product, variable
                from {{ ref("int_source_series") }}
                where not is_trial and variable = 'ghi'
                union all
                select site_id, product, variable
                from {{ ref("int_best_series") }}
                where turned_from is not null
            ) using (site_id, product, variable)
        semi join
            {{ judges(ref("int_sampled_series")) }} using (reference_site_id, reference, variable)
        left join
            {{ ref("station_faults") }} as faults
            on (reference_site_id, reference) = (faults.site_id, faults.product)
        where
            subset = 'all'
            and resolution != 'monthly'
            and n >= {{ threshold("judging.fewest_pairs") }}
        qualify
            row_number() over (
                partition by scores.site_id, scores.product, scores.variable, reference
                order by n desc
            )
            = 1
    ),
    losses as (
        select
            site_id,
            product,
            sum(daylight_hours_pct) as lost_pct,
            lost_pct > 100 - 1e-9 as is_all,
            list(
                {'name':replace(reason, '_', ' '), 'pct':daylight_hours_pct}
                order by n_hours desc, reason
            ) filter (daylight_hours_pct >= 0.05) as tests
        from {{ ref("qc_losses") }}
        where variable = 'ghi'
        group by site_id, product
    ),
    planes as (
        select
            best.*,
            planes.* exclude (site_id, variable),
            total,
            100 * (best.energy_kwh_m2 / nullif(level.energy_kwh_m2, 0) - 1) as gain_pct
        from {{ ref("best_estimates") }} as best
        inner join {{ ref("planes") }} as planes using (site_id, variable)
        inner join resources as level using (site_id)
        left join totals on (best.site_id, best.variable) = (totals.site_id, totals.variable)
    ),
    grids as (
        select
            product,
            min(date) as first_date,
            max(date) as last_date,
            100 * sum(n_filled_time + n_filled_space) / sum(n_values) as filled_pct
        from {{ ref("grid_quality") }}
        group by product
    ),
    found as (
        select 'resource' as code, site_id, product, to_json(resources) as facts
        from resources
        union all
        select 'plane', site_id, product, to_json(planes)
        from planes
        union all
        select 'validation', site_id, product, to_json(scores)
        from scores
        union all
        select 'qc_losses', site_id, product, to_json(losses)
        from losses
        union all
        select 'grid', null, product, to_json(grids)
        from grids
        union all
        select 'coast', null, product, to_json(decay)
        from {{ ref("coast_decay") }} as decay
        anti join (from {{ ref("int_series") }} where kind = 'corrected') using (product)
        where
            r_squared > {{ threshold("warnings.coast_r_squared") }}
            -- At the longest length that is tried, the bias has not settled inland.
            and length_km < 999
        union all
        from {{ ref("int_fit_findings") }}
        union all
        from {{ ref("int_trend_findings") }}
    ),
    worded as materialized(
        select
            site_id,
            position::integer as position,
            topic,
            product,
            in_words(message, [to_json(found)]) as message
        from found
        inner join {{ ref("sentences") }} using (code)
    )
select *
from worded
where message is not null
order by site_id, position, product, message
