-- One row per sentence on how much sun a site gets, by its best estimate.
{{ config(materialized="ephemeral") }}
with
    totals as (
        select
            site_id,
            variable,
            product,
            format(
                'P50 is {:,.0f} and P90 {:,.0f} kWh/m2 a year, from {} whole years; over 25 years, P90 is {:,.0f}.',
                max(p50_kwh_m2),
                max(p90_kwh_m2) filter (horizon_years = 1),
                max(n_years),
                max(p90_kwh_m2) filter (horizon_years = 25)
            ) as exceedance,
            max(caveat) as caveat
        from {{ ref("assessments") }}
        group by all
    )
select
    site_id,
    1 as position,
    'resource' as topic,
    best.product,
    concat_ws(
        ' ',
        format(
            'The sun gives {:.2f} kWh/m2 a day ({}, {}).',
            energy_kwh_m2,
            best.product,
            case
                when is_typical_year
                then 'a typical year'
                when n_of_each_month = 1
                then 'at least one year of every month'
                else format('at least {} years of every month', n_of_each_month)
            end
        ),
        coalesce(
            ghi.exceedance,
            format(
                'A P90 needs {} whole calendar years.',
                greatest({{ setting("resource.min_years") }}, 2)
            )
        ),
        best.caveat,
        format('For DNI ({}), {}', dni.product, dni.exceedance),
        if(dni.caveat is distinct from best.caveat, dni.caveat, null)
    ) as message
from {{ ref("best_estimates") }} as best
inner join {{ ref("int_best_series") }} using (site_id, variable)
left join totals as ghi using (site_id, variable)
left join (from totals where variable = 'dni') as dni using (site_id)
where best.variable = 'ghi' and energy_kwh_m2 is not null
