-- One row per hour of each series that comes as samples, after every QC test.
{{ partitioned_by("int_site_builds") }}
with
    offered as (
        select
            streams.site_id,
            streams.series_id,
            start_utc,
            value_w_m2,
            unscreened_w_m2,
            failed,
            days.test as day_test,
            utc_offset_s,
            is_ground,
            has_rivals,
            step_s,
            stream_id,
            variable = 'ghi' as is_ghi,
            not is_nested as is_interpolated
        from
            (
                from {{ ref("int_hours_averaged") }}
                union all
                from {{ ref("int_hours_moved") }}
            )
        inner join {{ ref("int_streams") }} as streams using (stream_id)
        left join
            {{ ref("int_failed_days") }} as days
            on streams.series_id = days.series_id
            and {{ local_time("start_utc") }}::date = days.date
    ),
    hours as materialized(
        select *
        from offered
        where not has_rivals
        union all
        select *
        from offered
        where has_rivals
        qualify
            row_number() over (
                partition by series_id, start_utc
                order by failed != 0, is_interpolated, step_s, stream_id
            )
            = 1
    ),
    envelope as ({{ envelope_months() }})
select
    site_id,
    hours.series_id,
    start_utc,
    value_w_m2,
    unscreened_w_m2,
    failed = 0 and day_test is null and is_off_envelope is not true as is_usable,
    coalesce(
        {{ first_failed_test("(failed & " ~ disowned_bits() ~ ")") }},
        day_test,
        {{ first_failed_test("failed") }},
        if(is_off_envelope, 'envelope', null)
    ) as unusable_reason,
    is_interpolated,
    is_off_envelope
from hours
left join
    envelope
    on hours.series_id = envelope.series_id
    and {{ month_of(local_time("start_utc")) }} = envelope.month
