-- One row per source series with three years of months, which can therefore judge another's breaks.
-- The airport model's variants are left out, as they would only repeat it.
select
    site_id,
    product,
    variable,
    series_id,
    kind = 'ground' or is_airport_model as is_station,
    is_airport_model,
    min(date) as first_date,
    max(date) as last_date,
    avg(value_w_m2) as mean_w_m2,
    count(*) >= 0.8 * 12 * {{ setting("trends.min_years") }} as is_long
from {{ ref("int_source_months") }}
inner join {{ ref("int_source_series") }} using (site_id, series_id)
where
    value_w_m2 is not null
    and not is_typical_year
    and (product = 'meyers_dale' or not is_airport_model)
group by all
having count(*) >= 36
