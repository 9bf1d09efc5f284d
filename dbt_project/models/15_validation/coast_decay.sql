-- One row per product with five stations or more: the least-squares fit of MBE% = amplitude x
-- exp(-coast_km / length) + inland.
with
    stations as (
        from {{ ref("coast_profile") }}
        where is_fitted
        qualify count(*) over (partition by product) >= {{ threshold("coast.fewest_stations") }}
    ),
    -- Given the length, the rest is a straight line; lengths from 0.5 to 1,000 km are tried in
    -- turn.
    lengths as (select 0.5 * 2000 ^ (step / 1500) as length_km from range(1501) as steps(step)),
    fits as (
        select
            product,
            length_km,
            count(*) as n_sites,
            regr_slope(mbe_pct, nearness) as amplitude_pct,
            regr_intercept(mbe_pct, nearness) as inland_pct,
            regr_r2(mbe_pct, nearness) as r_squared
        from (select *, exp(- coast_km / length_km) as nearness from stations cross join lengths)
        group by all
        having max(nearness) - min(nearness) > {{ threshold("coast.least_range") }}
    )
select *
from fits
qualify row_number() over (partition by product order by round(r_squared, 12) desc, length_km) = 1
