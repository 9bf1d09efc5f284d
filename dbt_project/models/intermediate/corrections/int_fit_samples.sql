-- One row per GHI match and fold, with its hours as lists; its days, where there are too few
-- hours.
{{ partitioned_by(ref("int_site_builds")) }}
with
    matches as (
        select *
        from {{ in_batch(ref("int_source_matches")) }}
        where variable = 'ghi' and not is_airport_model and {{ setting("correction.fit") }}
    ),
    hours as materialized(
        select
            inputs.site_id,
            match_id,
            {{ month_of("inputs.date") }} as month,
            hour_number,
            inputs.value_w_m2 as estimate,
            clear_sky_w_m2,
            signed_cos_zenith,
            ground.value_w_m2 as truth,
            is_pairable and truth is not null as is_scored
        from {{ ref("int_correction_inputs") }} as inputs
        inner join matches using (series_id)
        left join
            (from {{ in_batch(ref("int_hours_screened"), "site_key") }} where is_usable) as ground
            on matches.reference_id = ground.series_id
            and inputs.start_utc = ground.start_utc
    ),
    hourly as (
        select match_id
        from hours
        where is_scored
        group by match_id
        having count(*) >= {{ setting("correction.min_hours") }}
    ),
    days as (
        select
            site_id,
            match_id,
            {{ month_of("date") }} as month,
            0::double as hour_number,
            estimate_w_m2 as estimate,
            0::double as clear_sky_w_m2,
            0::double as signed_cos_zenith,
            reference_w_m2 as truth,
            true as is_scored
        from {{ period_pairs("matches", in_batch(ref("int_source_days")), ref("int_source_days")) }}
        anti join hourly using (match_id)
        where is_usable
        qualify count(*) over (partition by match_id) >= {{ setting("correction.min_days") }}
    ),
    samples as not materialized(
        select *, 'hour' as resolution
        from hours
        semi join hourly using (match_id)
        union all
        select *, 'day'
        from days
    ),
    months as (select distinct match_id, month from samples where is_scored)
select
    site_id,
    match_id,
    resolution,
    holdout,
    fold,
    count(*) filter (is_scored) as n_scored,
    count(distinct month) as n_months,
    list(hour_number) as hours,
    list(estimate) as estimates,
    list(clear_sky_w_m2) as clear_skies,
    list(signed_cos_zenith) as xs,
    list(truth) as truths,
    list(if(is_scored, month, null)) as scored_months
from samples
inner join {{ folds_of("months") }} using (match_id, month)
group by all
