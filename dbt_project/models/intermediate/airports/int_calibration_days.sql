-- One row per day that an airport's calibration learns from, with its fold.
{{ partitioned_by("int_site_builds") }}
with
    modelled as (
        select site_id, date, sum(value_w_m2) / 24 as reported_w_m2
        from {{ in_batch("int_calibration_hours") }}
        inner join {{ in_batch("int_airport_hours") }} using (site_id, start_utc)
        semi join
            (from {{ ref("int_source_series") }} where product = 'meyers_dale') using (series_id)
        group by all
    ),
    days as (
        select
            site_id,
            match_id,
            date,
            {{ month_of("date") }} as month,
            estimate_w_m2,
            reference_w_m2,
            estimate_w_m2 / reported_w_m2 as scale,
            count(*) over (partition by match_id) as n_days
        from {{ period_pairs("source", "days") }}
        semi join
            (
                from {{ ref("int_source_matches") }}
                where product = 'meyers_dale' and not {{ is_faulty(ref("station_faults")) }}
            ) using (match_id)
        inner join modelled using (site_id, date)
        where is_usable and reported_w_m2 > 0
    ),
    longest as (
        select *
        from days
        semi join (from {{ ref("int_airports") }} where not is_typical_year) using (site_id)
        where n_days >= {{ setting("meyers_dale.calibration_days") }}
        qualify rank() over (partition by site_id order by n_days desc, match_id) = 1
    )
select * exclude (n_days)
from longest
inner join {{ folds_of("longest") }} using (match_id, month)
