-- One row per sample, with a bit for each test that it failed and for each that could be run.
{{ partitioned_by("int_site_builds") }}
with
    streams as (select * from {{ in_batch("int_streams") }}),
    samples as materialized(select * from {{ ref("int_samples_limited") }}),
    rules as (
        select
            stream_id,
            utc_offset_s,
            length_s,
            is_period,
            rule.months,
            rule.before,
            rule.after,
            rule.first_date,
            rule.last_date
        from streams
        inner join
            (select site_id, unnest(exclusions) as rule from {{ ref("int_sites") }}) using (site_id)
        where coalesce(rule.product = streams.product, is_ground)
    ),
    components as ({{ component_tests() }}),
    runs as ({{ run_failures() }}),
    copies as ({{ copy_failures() }}),
    excluded as ({{ exclusion_failures() }}),
    marks as (
        select
            stream_id,
            start_utc,
            {% for test in ["stuck", "straight_line", "copied", "exclusion"] %}
                bool_or(test = '{{ test }}') as is_{{ test }},
            {% endfor %}
        from
            (
                from runs
                union all
                from copies
                union all
                from excluded
            )
        group by all
    ),
    outcomes as (
        select
            site_id,
            stream_id,
            start_utc,
            value_w_m2,
            toa_w_m2,
            cos_zenith,
            source_flag,
            physical_limit,
            rare_limit,
            cimis_rule,
            closure,
            diffuse_ratio,
            tracker_off,
            greatest(k_index, joint_k_index) as k_index,
            if(is_ground_daylight, is_stuck is true, null) as stuck,
            if(is_ground_daylight, is_straight_line is true, null) as straight_line,
            if(is_ground_daylight and has_estimate, is_copied is true, null) as copied,
            if(has_rules, is_exclusion is true, null) as exclusion
        from samples
        inner join
            (
                select
                    stream_id,
                    site_id,
                    has_estimate,
                    stream_id in (select stream_id from rules) as has_rules
                from streams
            ) using (stream_id)
        left join components using (stream_id, start_utc)
        left join marks using (stream_id, start_utc)
    )
select
    site_id,
    stream_id,
    start_utc,
    value_w_m2,
    toa_w_m2 = 0 as is_night,
    {{ qc_bits("is true") }} as failed,
    {{ qc_bits("is not null") }} as tested
from outcomes
