-- One row per era of each calibrated airport, with the standard error of its level. A pyranometer's
-- own error is left to the budget's `instrument` row.
with
    priors as (
        select
            max(sigma_pct) filter (origin = 'satellite') as satellite_pct,
            max(sigma_pct) filter (origin = 'calibrated_airport') as airport_pct
        from {{ ref("uncertainty_priors") }}
        where variable = 'ghi'
    ),
    distances as (
        select
            own.site_id,
            era,
            min(
                geodesic_km(own.latitude, own.longitude, other.latitude, other.longitude)
            ) as donor_km
        from (select site_id, era, unnest(donors) as donor from {{ ref("int_calibrations") }})
        inner join {{ ref("int_sites") }} as own using (site_id)
        inner join {{ ref("int_sites") }} as other on donor = other.site_id
        group by all
    )
select
    site_id,
    era,
    donor_km,
    sqrt(
        (satellite_share * satellite_pct) ^ 2
        + spread_pct ^ 2
        -- A third of the prior stands for the years that were not seen.
        + (1 - n_months / 12 + 1 / 9) * airport_pct ^ 2
        -- Blocks of one year cannot show how years differ, which at Madison is by 3%.
        + if(holdout = 'block', 3, 0) ^ 2
        -- Ties across Madison's change of reporting miss by 3%. One to total cover is untested.
        + case
            when is_tied and fit_lacks_layers != (reporting = 'no_layers')
            then 5
            when is_tied
            then 3
            else 0
        end
        ^ 2
        -- A few donors understate the spread among airports, and far ones have another climate.
        + if(
            basis = 'pool',
            airport_pct ^ 2 / len(donors)
            + least(donor_km / 500, 5) ^ 2
            + ((1 - satellite_share) * {{ setting("assessment.instrument_ghi_pct") }}) ^ 2,
            0
        )
    ) as sigma_pct
from {{ ref("int_calibrations") }}
left join distances using (site_id, era)
cross join priors
