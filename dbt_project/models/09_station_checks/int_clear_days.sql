-- One row per match of GHI or DNI and clear day, with the logs of the ground's ratio to the
-- estimate and to the clear sky.
{{ config(materialized="ephemeral") }}
with
    matches as (
        select *
        from {{ in_batch(ref("int_source_matches")) }}
        semi join (from {{ ref("int_source_series") }} where not is_trial) using (series_id)
        where
            variable in ('ghi', 'dni')
            and reference_id
            not in (select series_id from {{ ref("int_sampled_series") }} where is_typical_year)
    ),
    pairs as materialized(
        select
            match_id,
            series_id,
            reference_id,
            date,
            estimate_w_m2,
            -- The envelope test fails the very days that date a fault.
            coalesce(
                reference_w_m2, if(is_off_envelope, unscreened_reference_w_m2, null)
            ) as ground_w_m2,
            if(
                variable = 'dni', coalesce(root_clear_sky, sqrt(clear_sky_w_m2)), clear_sky_w_m2
            ) as scale
        from
            (
                select
                    matches.*,
                    own.date,
                    {{ month_of("own.date") }} as month,
                    own.value_w_m2 as estimate_w_m2,
                    ground.value_w_m2 as reference_w_m2,
                    ground.unscreened_w_m2 as unscreened_reference_w_m2
                from {{ in_batch(ref("int_source_days")) }} as own
                inner join matches using (series_id)
                inner join
                    {{ ref("int_source_days") }} as ground
                    on reference_id = ground.series_id
                    and own.date = ground.date
            )
        inner join {{ in_batch(ref("int_site_days")) }} using (site_id, date)
        left join
            (
                select series_id as reference_id, month, is_off_envelope
                from {{ ref("int_envelope_months") }}
            ) using (reference_id, month)
        where estimate_w_m2 > 0 and clear_sky_w_m2 > 60
    ),
    -- A day that the ground has in part is judged on the hours that both have.
    partial as (select * from pairs where ground_w_m2 is null),
    parts as (
        select
            match_id,
            partial.date,
            estimate_w_m2 * sum(ground.value_w_m2) / sum(own.value_w_m2) as ground_w_m2
        from {{ in_batch(ref("int_hours_screened"), "site_key") }} as own
        inner join partial using (series_id, date)
        inner join
            (
                from {{ in_batch(ref("int_hours_screened"), "site_key") }}
                semi join
                    (select reference_id as series_id, date from partial) using (series_id, date)
            ) as ground
            on reference_id = ground.series_id
            and own.start_utc = ground.start_utc
        where own.is_usable and ground.is_usable
        group by match_id, partial.date, estimate_w_m2
        having sum(own.value_w_m2) >= 12 * estimate_w_m2
    ),
    days as materialized(
        select
            match_id,
            date,
            {{ month_of("date") }} as month,
            coalesce(pairs.ground_w_m2, parts.ground_w_m2) / scale as ground,
            estimate_w_m2 / scale as estimate
        from pairs
        left join parts using (match_id, date)
        where ground / estimate between 0.5 and 2
    ),
    months as (
        select match_id, month, max(ground) as top_ground, max(estimate) as top_estimate
        from days
        group by all
    ),
    records as (
        select
            match_id,
            quantile_disc(ground, 0.9) as clear_ground,
            quantile_disc(estimate, 0.9) as clear_estimate
        from days
        group by all
    )
-- Each series is held against itself, so that a wrong level does not choose the days.
select match_id, date, ln(ground / estimate) as log_ratio, ln(ground) as log_index
from days
inner join months using (match_id, month)
inner join records using (match_id)
where
    ground >= 0.88 * top_ground
    and estimate >= 0.88 * top_estimate
    and (ground > 0.9 * clear_ground or estimate > 0.9 * clear_estimate)
