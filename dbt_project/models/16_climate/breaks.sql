-- One row per change in an airport's cloud reporting, and per step in the level of a series.
with
    compared as (
        select
            *,
            100 * (exp(size) - 1) as step_pct,
            case
                when reference is not null
                then reference
                when n_references = 1
                then 'its one reference'
                else n_references || ' references'
            end as against,
            format(
                'Against {}, the level steps by {:+.1f}% (t = {:.1f})',
                against,
                step_pct,
                score
            ) || case
                evidence
                when 'own_record'
                then ', and the step is on this side.'
                when 'other_sites'
                then ', as this product does at other sites.'
                when 'undecided'
                then ', and nothing shows which of the two moved.'
                else '.'
            end
            || if(
                is_adjusted, format(' {}_homogenised takes the step out.', product), ''
            ) as finding
        from {{ ref("int_reference_breaks") }}
    ),
    alone as (
        select *
        from {{ ref("int_level_breaks") }} as own
        where
            {{ series_id() }} not in (select series_id from {{ ref("int_shared_shifts") }})
            and not exists (
                from compared
                where
                    (own.site_id, own.product, own.variable) = (site_id, product, variable)
                    and (evidence != 'known_date' or step_pct / own.size_pct > 0.5)
                    and abs(date_diff('month', own.date, date)) <= 24
            )
    ),
    carried_across as (
        select site_id, 'meyers_dale_homogenised' as product, date
        from compared
        where evidence = 'known_date'
    ),
    airport_series as (
        select site_id, product, variable
        from {{ ref("int_series") }}
        where
            is_airport_model
            and not (is_typical_year or is_trial)
            and product != 'meyers_dale_homogeneous'
    )
select *, 0 as n_references, false as is_adjusted
from alone
union all
select
    site_id,
    product,
    variable,
    date,
    'level',
    mean_w_m2 * step_pct / 100,
    step_pct,
    finding,
    n_references,
    is_adjusted
from compared
inner join (select series_id, mean_w_m2 from {{ ref("int_compared_series") }}) using (series_id)
where evidence != 'known_date'
union all
select
    site_id,
    product,
    variable,
    date,
    'cloud_reporting',
    if(product like '%calibrated%', null, size_w_m2),
    if(product like '%calibrated%', null, size_pct),
    concat_ws(
        ' ',
        if(
            product like '%calibrated%',
            'Cloud reporting changes. The calibration allows for that, and leaves a step only as large as its own error (see airport_calibrations).',
            explanation
        ),
        finding
    ),
    coalesce(n_references, 0),
    is_adjusted is true
from {{ ref("int_reporting_steps") }}
inner join airport_series using (site_id)
left join compared using (site_id, product, variable, date)
anti join carried_across using (site_id, product, date)
