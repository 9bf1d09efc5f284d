-- One row per hour of each estimate whose GHI is corrected by the hour. The hours stay in the order
-- of their source, in which they compress well.
{{ partitioned_by(ref("int_derived_builds"), only_at=ref("int_adapted_series"), is_ordered=true) }}
with
    fits as (
        select site_id, source_id, series_id, method, parameters, season_weights
        from {{ in_batch(ref("int_adapted_series")) }}
        where derivation = 'corrected' and variable = 'ghi' and has_own_hours
    ),
    records as (
        select
            site_key,
            series_id as source_id,
            list(start_utc) as starts,
            list(date) as dates,
            list(value_w_m2) as w_m2,
            list(is_usable) as are_usable,
            list(unusable_reason) as reasons,
            list(is_interpolated) as are_interpolated
        from {{ sampled_hours(ref("int_source_hours")) }}
        where series_id in (select source_id from fits)
        group by all
    ),
    suns as {{ listed_suns(ref("int_sunlit_hours"), ref("int_sites"), "fits") }}
select
    site_key,
    series_id,
    unnest(starts) as start_utc,
    unnest(dates) as date,
    unnest(
        correct_hours(
            method, parameters, season_weights, sun, struct_pack(starts, w_m2), are_usable
        )
    ) as value_w_m2,
    unnest(are_usable) as is_usable,
    unnest(reasons) as unusable_reason,
    unnest(are_interpolated) as is_interpolated,
    false as voids_day
from records
inner join fits using (source_id)
inner join suns using (site_id)
