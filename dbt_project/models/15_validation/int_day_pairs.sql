-- One row per match and day that both series have.
{{ config(materialized="ephemeral") }}
with
    days as (
        from {{ in_batch(ref("int_source_days")) }}
        union all
        from {{ in_batch(ref("int_derived_days")) }}
    ),
    matches as (from {{ in_batch(ref("int_matches")) }})
select
    pairs.*,
    coalesce(
        case
            when is_airport_model
            then skies.is_cloudless
            when variable = 'ghi'
            then
                reference_w_m2 / nullif(sun.clear_sky_w_m2, 0)
                >= {{ setting("validation.clear_from") }}
        end,
        false
    ) as is_clear_day
from {{ period_pairs("matches", "days", ref("int_source_days")) }} as pairs
inner join matches using (match_id, site_id)
anti join
    (select series_id as source_id, date from {{ ref("int_grid_fills") }} where fills_day) using (
        source_id, date
    )
inner join {{ in_batch(ref("int_site_days")) }} as sun using (site_id, date)
left join {{ in_batch(ref("meyers_dale_days")) }} as skies using (site_id, date)
