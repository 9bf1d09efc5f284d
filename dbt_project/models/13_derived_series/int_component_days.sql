-- One row per day of DNI and DHI of each corrected estimate that comes by the day. The beam on the
-- horizontal moves as far as a separation model moves it for the change in GHI.
{{ config(materialized="replaced_view", access="private") }}
with
    series as (
        select site_id, variable, series_id, source_id, source_product
        from {{ in_batch(ref("int_adapted_series")) }}
        where variable != 'ghi' and not has_own_hours
    ),
    given as (
        select series.*, date, value_w_m2
        from
            (
                select series_id as own_id, date, value_w_m2
                from {{ in_batch(ref("int_source_days")) }}
            )
        inner join series on own_id = hash(site_id, source_product, variable)
        where value_w_m2 is not null
    ),
    days as (
        select
            given.*,
            toa_w_m2,
            ghi.source_w_m2 as old_ghi,
            ghi.value_w_m2 as new_ghi,
            max(given.value_w_m2) filter (variable = 'dhi') over (
                partition by source_id, date
            ) as old_dhi,
            old_ghi / nullif(toa_w_m2, 0) as old_k,
            new_ghi / nullif(toa_w_m2, 0) as new_k
        from given
        inner join
            {{ in_batch(ref("int_adjusted_periods")) }} as ghi using (site_id, source_id, date)
        inner join {{ in_batch(ref("int_site_days")) }} using (site_id, date)
        where ghi.series_id = hash(site_id, source_product || '_corrected', 'ghi')
    ),
    beams as (
        select
            *,
            old_ghi * (1 - {{ daily_diffuse_share("old_k") }}) as modelled,
            greatest(coalesce(old_ghi - old_dhi, modelled), 0) as old_beam,
            least(
                greatest(
                    old_beam + new_ghi * (1 - {{ daily_diffuse_share("new_k") }}) - modelled, 0
                ),
                0.95 * new_ghi
            ) as new_beam
        from days
    )
select
    site_id,
    series_id,
    date,
    case
        when variable = 'dhi'
        then new_ghi - new_beam
        -- The beam of a dark day is too small to take a ratio of; a mean cos Z of a half stands in.
        when old_beam < 0.05 * toa_w_m2
        then greatest(value_w_m2 + 2 * (new_beam - old_beam), 0)
        else
            least(
                value_w_m2 * coalesce(new_beam / nullif(old_beam, 0), 1),
                {{ physical_ceiling("false") }}
            )
    end as value_w_m2
from beams
