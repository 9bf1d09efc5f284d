-- One row per day that an airport's calibration learns from, with its fold.
{{ partitioned_by(ref("int_site_builds")) }}
with
    modelled as (
        select site_id, site_key, date, sum(value_w_m2) / 24 as reported_w_m2
        from {{ in_batch(ref("int_calibration_hours"), "site_key") }}
        inner join
            {{ in_batch(ref("int_airport_hours"), "site_key") }} using (site_key, start_utc, date)
        inner join
            (from {{ ref("int_source_series") }} where product = 'meyers_dale') using (
                site_key, series_id
            )
        group by all
    ),
    matches as (
        select *
        from {{ in_batch(ref("int_source_matches")) }}
        where
            product = 'meyers_dale'
            and not {{ is_faulty(ref("station_faults")) }}
            and {{ setting("correction.fit") }}
    ),
    days as (
        select
            site_id,
            site_key,
            match_id,
            date,
            {{ month_of("date") }} as month,
            estimate_w_m2,
            reference_w_m2,
            estimate_w_m2 / reported_w_m2 as scale,
            count(*) over (partition by match_id) as n_days
        from {{ period_pairs("matches", in_batch(ref("int_source_days")), ref("int_source_days")) }}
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
