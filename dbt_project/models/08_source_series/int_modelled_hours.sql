-- One row per sunlit hour of `meyers_dale`, with its value, inputs and fallbacks.
{{ config(materialized="replaced_view") }}
with
    gaps as (
        select site_key, start_utc, value_w_m2, is_interpolated
        from {{ ref("int_airport_gaps") }}
        semi join
            (from {{ ref("int_source_series") }} where derivation = 'modelled') using (series_id)
    )
select
    skies.*,
    case
        when has_heights then least(cloudless_w_m2 * tc::double, toa_w_m2) else gaps.value_w_m2
    end as value_w_m2,
    case
        when not has_heights and gaps.value_w_m2 is null
        then {{ fallback("cloud_missing") }}
        when is_interpolated
        then {{ fallback("cloud_interpolated") }}
        else rule
    end as cloud_fallback
from {{ ref("int_airport_skies") }} as skies
left join gaps using (site_key, start_utc)
where has_heights or is_interpolated is not null
