-- One row per hourly GHI series, calendar month and local clock hour, with the mean irradiance.
{{ config(materialized="replaced_view") }}
with
    hours as (
        select
            site_id,
            product,
            month(start_local) as month,
            hour(start_local) as hour,
            count(*) as n,
            avg(value_w_m2) as usable_w_m2
        from {{ ref("hourly") }}
        where variable = 'ghi' and is_usable
        group by all
    ),
    gappy as (
        select distinct site_id, product, month(date) as month, true as has_borrowed
        from {{ ref("int_whole_days") }}
        inner join {{ ref("int_series") }} using (site_id, series_id)
        where variable = 'ghi' and lender_id is not null
    )
select
    site_id,
    product,
    month,
    hour,
    n,
    -- Where days were lost, the hours that remain give the shape and the month gives the level.
    usable_w_m2 * coalesce(
        case when has_borrowed then 24 * months.ghi_w_m2 end
        / nullif(sum(usable_w_m2) over (partition by site_id, product, month), 0),
        1
    ) as ghi_w_m2
from hours
inner join {{ ref("resource_monthly") }} as months using (site_id, product, month)
left join gappy using (site_id, product, month)
