-- One row per stream: the samples of one series at one step and phase.
with
    streams as (
        select
            stream_id,
            series_id,
            resolution,
            step_s,
            local_phase_s,
            is_snapshot,
            bool_or(flag_scheme = 'cimis') is true as is_cimis
        from {{ ref("int_segments") }}
        group by all
    )
select
    streams.*,
    series.site_id,
    series.site_key,
    series.product,
    series.variable,
    series.is_typical_year,
    series.kind = 'ground' as is_ground,
    streams.resolution != 'sample' as is_period,
    -- A month takes the sun of its middle day.
    if(is_period, 86400, if(is_snapshot, 0, step_s)) as length_s,
    coalesce(not is_snapshot and 3600 % step_s = 0 and local_phase_s = 0, false) as is_nested,
    hash(series.site_id, series.product, step_s, local_phase_s, is_snapshot) as instrument_id,
    count(*) filter (not is_period) over (partition by instrument_id) > 1 as has_components,
    count(*) filter (not is_period) over (partition by series_id) > 1 as has_rivals,
    bool_or(not is_ground and not is_period and not series.is_typical_year) over (
        partition by series.site_id, series.variable, step_s
    ) as has_estimate,
    {{ bsrn_terms("physical") }},
    {{ bsrn_terms("rare") }},
    sites.utc_offset_s,
    sites.elevation_m,
    sites.clear_transmittance,
    sites.sin_lat,
    sites.cos_lat,
    sites.sin_lon,
    sites.cos_lon
from streams
inner join {{ ref("int_sampled_series") }} as series using (series_id)
inner join {{ ref("int_sites") }} as sites using (site_id)
