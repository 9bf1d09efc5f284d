-- One row per site, with the GHI series that says best how much sun it gets, and what speaks
-- against it.
{{ config(materialized="replaced_view") }}
with
    means as (
        select
            site_id,
            product,
            variable,
            weighted_avg(mean_w_m2, day(last_day(make_date(2001, month, 1)))) as mean_w_m2,
            min(n_years) as n_years
        from {{ ref("climatology_monthly") }}
        where variable = 'ghi'
        group by all
        having count(*) = 12
    ),
    unchanged as (
        select site_id, product || '_corrected' as product
        from {{ ref("corrections") }}
        where method = 'none'
    ),
    faults as (
        select series_id, format('{} {}', faults.product, fault) as fault
        from {{ ref("station_faults") }} as faults
        inner join {{ ref("int_sampled_series") }} as stations using (site_id, product)
        where variable = 'ghi'
    ),
    breaks as (
        select site_id, product, variable, min(date) as break_date
        from {{ ref("int_series_breaks") }}
        group by all
    )
select
    site_id,
    product,
    mean_w_m2,
    n_years,
    is_typical_year,
    break_date,
    (
        select min(fault)
        from faults
        where faults.series_id in (series.series_id, series.fit_reference_id)
    ) as fault
from means
anti join unchanged using (site_id, product)
inner join {{ ref("int_series") }} as series using (site_id, product, variable)
left join breaks using (site_id, product, variable)
qualify
    row_number() over (
        partition by site_id
        order by
            fault is not null,
            kind = 'ground' and n_years >= 3 desc,
            is_airport_model and kind != 'corrected',
            n_years desc,
            kind = 'corrected' desc,
            -- A typical year's measured hours are only a part of it.
            (kind = 'ground') = is_typical_year,
            ends_with(product, '_mapped'),
            product
    )
    = 1
