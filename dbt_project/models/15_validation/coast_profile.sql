-- One row per GHI estimate and station, with the distance from the coast beside mean irradiance,
-- sky cover and bias, at the finest resolution that the pair has.
select
    site_id,
    product,
    variable,
    reference,
    coast_km,
    n,
    reference_mean_w_m2,
    reference_mean_w_m2 + mbe_w_m2 as estimate_mean_w_m2,
    mbe_pct,
    sky_cover,
    not is_short_record
    and not is_shaded
    and not {{ is_faulty(ref("station_faults")) }} as is_fitted
from {{ ref("validation") }}
inner join {{ ref("sites") }} using (site_id)
left join
    (
        select site_id, sum(sky_cover * n) / sum(n) as sky_cover
        from {{ ref("sky_cover_by_hour_month") }}
        group by all
    ) using (site_id)
semi join (from {{ ref("int_series") }} where not is_trial) using (site_id, product, variable)
where variable = 'ghi' and subset = 'all' and site_id = reference_site_id and mbe_pct is not null
qualify row_number() over (partition by site_id, product, variable, reference order by n desc) = 1
