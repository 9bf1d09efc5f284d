-- One row per match and month that both series have, as means of the days that they share. A month
-- that a source gives as such has no days to share, and stays whole.
{{ config(materialized="ephemeral") }}
{% set fewest_days = 14 %}
with
    matches as (select * from {{ in_batch(ref("int_matches")) }}),
    estimates as (select * from {{ in_batch(ref("int_months")) }}),
    shared as (
        select
            match_id,
            {{ month_of("date") }} as month,
            count(*) filter (is_usable) >= {{ fewest_days }} as has_enough,
            avg(estimate_w_m2) filter (is_usable) as estimate_w_m2,
            avg(reference_w_m2) filter (is_usable) as reference_w_m2,
            avg(unscreened_estimate_w_m2) as unscreened_estimate_w_m2,
            avg(unscreened_reference_w_m2) as unscreened_reference_w_m2
        from {{ ref("int_day_pairs") }}
        group by all
        having count(*) >= {{ fewest_days }}
    )
select
    whole.match_id,
    whole.date,
    whole.is_usable,
    if(has_enough, shared.estimate_w_m2, whole.estimate_w_m2) as estimate_w_m2,
    if(has_enough, shared.reference_w_m2, whole.reference_w_m2) as reference_w_m2,
    coalesce(
        shared.unscreened_estimate_w_m2, whole.unscreened_estimate_w_m2
    ) as unscreened_estimate_w_m2,
    coalesce(
        shared.unscreened_reference_w_m2, whole.unscreened_reference_w_m2
    ) as unscreened_reference_w_m2
from {{ period_pairs("matches", "estimates", ref("int_source_months")) }} as whole
left join shared on whole.match_id = shared.match_id and whole.date = shared.month
where
    has_enough
    or (whole.match_id, whole.date) not in (
        select (match_id, {{ month_of("date") }})
        from {{ ref("int_fills") }}
        inner join matches using (series_id)
        where fills_day
    )
