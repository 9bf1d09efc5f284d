-- One row per run of samples at a placed site, from a file or a grid.
with
    seri_codes as (
        -- Flags 10-93 say by how much the components disagree.
        select list(flag::varchar) as flags
        from range(10, 94) as codes(flag)
        where divide(flag + 2, 4) / 100 <= {{ setting("qc.seri_max_disagreement") }}
    ),
    schemes as (
        select
            scheme as flag_scheme,
            coalesce(list(flag) filter (not is_bad), [])
            || if(scheme = 'seri', (select flags from seri_codes), []) as good_flags
        from {{ ref("source_flags") }}
        group by scheme
        having bool_or(is_bad)
    ),
    segments as (
        select segments.*, files.rank
        from {{ source("raw", "segments") }} as segments
        inner join {{ ref("stg_files") }} as files using (file_id)
        union all by name
        select *
        from {{ ref("int_grid_segments") }}
    ),
    placed as (
        select
            segments.* exclude (is_site_time, phase_s),
            schemes.good_flags,
            {{ series_id() }} as series_id,
            if(is_site_time, utc_offset_s, 0) as shift_s,
            ((phase_s + utc_offset_s - shift_s) % step_s + step_s) % step_s as local_phase_s,
            hash(series_id, resolution, step_s, local_phase_s, is_snapshot) as stream_id,
            (first_stamp + to_seconds(utc_offset_s - shift_s)) as first_local,
            (last_stamp + to_seconds(utc_offset_s - shift_s)) as last_local
        from segments
        inner join {{ ref("int_sites") }} using (site_id)
        left join schemes using (flag_scheme)
    )
select
    *,
    coalesce(first_local <= max(last_local) over earlier, false)
    or coalesce(last_local >= lead(first_local) over by_time, false) as has_overlap
from placed
window
    by_time as (partition by stream_id order by first_local, segment_id),
    earlier as (
        partition by stream_id
        order by first_local, segment_id
        rows between unbounded preceding and 1 preceding
    )
