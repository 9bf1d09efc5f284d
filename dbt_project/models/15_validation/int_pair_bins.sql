-- One row per match and bin of its usable hourly pairs, binned in three ways in one pass: by month
-- and hour; and for source GHI by (x, y) of the error surface, and by season and the ground's
-- clear-sky index.
{{ config(materialized="ephemeral") }}
with
    matches as (
        select match_id, variable = 'ghi' and not is_derived as is_charted, clear_transmittance
        from {{ in_batch(ref("int_matches")) }}
        inner join {{ ref("int_sites") }} using (site_id)
    ),
    pairs as materialized(
        select
            match_id,
            is_charted,
            estimate_w_m2,
            reference_w_m2,
            month(date)::tinyint as month,
            hour,
            {{ bin_of(signed_cos_zenith()) }} as x,
            {{ bin_of("estimate_w_m2 / toa_w_m2 / clear_transmittance") }} as y,
            {{ bin_of("reference_w_m2 / clear_sky_w_m2") }} as k,
            clear_sky_w_m2
        from {{ ref("int_hour_pairs") }}
        inner join matches using (match_id)
        where is_usable
    )
select match_id, month, hour, {{ error_sums("estimate_w_m2", "reference_w_m2") }}
from pairs
group by all
union all by name
select match_id, x, y, {{ error_sums("estimate_w_m2", "reference_w_m2") }}
from pairs
where is_charted
group by all
union all by name
select
    match_id,
    k,
    -- A season goes by its middle month.
    (divide(pairs.month % 12, 3) * 3 + 1)::tinyint as month,
    count(*) as n_pairs,
    sum(estimate_w_m2::double / clear_sky_w_m2) as sum_index,
    sum(
        (estimate_w_m2::double / clear_sky_w_m2) * (estimate_w_m2::double / clear_sky_w_m2)
    ) as sum_squared_index
from pairs
where is_charted
group by all
