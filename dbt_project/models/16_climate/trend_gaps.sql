-- One row per series and calendar month (0 is the year) that has no trend, with the reason.
select
    site_id,
    product,
    variable,
    month::integer as month,
    coalesce(n_years, 0) as n_years,
    case
        when is_typical_year
        then 'a typical year is not a record in time'
        else coalesce(reason, 'no complete year')
    end as reason
from (from {{ ref("int_series") }} where not is_trial)
cross join range(13) as months(month)
left join {{ ref("int_trend_fits") }} using (site_id, series_id, month)
where slope is null
