-- One row per run of samples at a placed site, from a file or a grid, cut where the site's
-- adjustments change.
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
        inner join {{ ref("int_site_files") }} as files using (site_id, file_id)
        union all by name
        from {{ ref("int_grid_segments") }}
    ),
    adjusted as (
        select
            segments.* replace (
                coalesce(true_variable, segments.variable) as variable,
                greatest(first_stamp, from_local - to_seconds(to_local_s)) as first_stamp,
                least(last_stamp, until_local - to_seconds(to_local_s + 1)) as last_stamp
            ),
            from_local - to_seconds(to_local_s) as from_stamp,
            until_local - to_seconds(to_local_s) as until_stamp,
            coalesce(factor, 1) as factor,
            is_daylight_mean is true and resolution != 'sample' as is_daylight_mean,
            is_horizontal_beam is true and resolution = 'sample' as is_horizontal_beam,
            if(resolution = 'sample', coalesce(added_s, 0), 0) as added_s
        from
            (
                select segments.*, if(is_site_time, 0, utc_offset_s) as to_local_s
                from segments
                inner join {{ ref("int_sites") }} using (site_id)
            ) as segments
        left join {{ ref("int_adjustments") }} using (site_id, product, variable)
    ),
    placed as (
        select
            segments.* exclude (phase_s, to_local_s, added_s),
            schemes.good_flags,
            latitude,
            {{ series_id() }} as series_id,
            if(is_site_time, utc_offset_s, 0) - added_s as shift_s,
            ((phase_s + utc_offset_s - shift_s) % step_s + step_s) % step_s as local_phase_s,
            hash(
                series_id, resolution, step_s, local_phase_s, is_snapshot, is_horizontal_beam
            ) as stream_id,
            (first_stamp + to_seconds(utc_offset_s - shift_s)) as first_local,
            (last_stamp + to_seconds(utc_offset_s - shift_s)) as last_local
        from adjusted as segments
        inner join {{ ref("int_sites") }} using (site_id)
        left join schemes using (flag_scheme)
        where first_stamp <= last_stamp
    )
select
    * replace (
        arg_max(kind, rank) over series as kind,
        bool_and(is_typical_year) over series as is_typical_year
    ),
    coalesce(first_local <= max(last_local) over earlier, false)
    or coalesce(last_local >= lead(first_local) over by_time, false) as has_overlap
from placed
window
    series as (partition by series_id),
    by_time as (partition by stream_id order by first_local, segment_id),
    earlier as (
        partition by stream_id
        order by first_local, segment_id
        rows between unbounded preceding and 1 preceding
    )
