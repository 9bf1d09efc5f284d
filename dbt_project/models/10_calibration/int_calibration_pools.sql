-- One row per kind of reporting that an airport without a reference has, and two or more with one:
-- their pooled fit, and how it does on airports that it never saw.
with
    wanted as (
        select reporting
        from {{ ref("int_airport_months") }}
        anti join {{ ref("int_era_fits") }} using (site_id)
    ),
    offered as (
        select
            *,
            count(distinct reference_site_id) over pool as n_references,
            count(distinct site_id) over pool as n_airports,
            count(*) over (partition by reporting, site_id) as n_own
        from {{ ref("int_calibration_days") }}
        semi join {{ ref("int_era_fits") }} using (site_id, era)
        semi join wanted using (reporting)
        window pool as (partition by reporting)
    ),
    days as materialized(
        select
            * replace (
                0 as era,
                -- Airports that share a pyranometer are held out together.
                dense_rank() over (partition by reporting order by reference_site_id)
                % {{ threshold("calibration.pool_folds") }} as fold,
                row_number() over (partition by reporting order by site_id, date) as day_id
            )
        from offered
        where n_references >= 2
        qualify
            row_number() over (partition by reporting, site_id order by date)
            % ceil(n_own * n_airports / {{ threshold("calibration.pool_days") }})
            = 0
    ),
    fits as materialized(
        select reporting, unnest(fit)
        from
            (
                select reporting, {{ fit_era(0) }} as fit
                from {{ calibration_samples("days", ref("int_calibration_hours"), "reporting") }}
            )
    ),
    airports as (
        select
            reporting,
            site_id,
            basis,
            list(distinct month(date)) as months,
            sum((reference_w_m2 - estimate_w_m2) ^ 2) as printed_error,
            sum(reference_w_m2) / sum(estimate_w_m2) as ratio,
            {{ error_sums("held_out_w_m2", "reference_w_m2") }}
        from {{ fitted_days("fits", "days", "reporting") }}
        where held_out_w_m2 is not null
        group by reporting, site_id, basis
    ),
    scores as (
        select
            reporting,
            list(site_id order by site_id) as donors,
            avg((basis = 'satellite')::integer) as satellite_share,
            len(list_distinct(flatten(list(months)))) as n_months,
            min(ratio) as lowest_ratio,
            max(ratio) as highest_ratio,
            {{ error_metrics() }},
            sqrt(avg(({{ percent("sum_error", "sum_reference") }}) ^ 2)) as spread_pct,
            sum(sum_squared_error) < sum(printed_error)
            and 3 * count(*) filter (sum_squared_error < printed_error) >= 2 * count(*) as wins
        from airports
        group by reporting
    )
select scores.*, parameters, low_parameters
from scores
inner join fits using (reporting)
