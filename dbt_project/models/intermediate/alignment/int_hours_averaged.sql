-- One row per hour of each stream of means that nest within the clock hour.
{{ config(materialized="view") }}
with
    streams as (select * from {{ in_batch("int_streams") }} where is_nested),
    sums as (
        select
            streams.site_id,
            stream_id,
            step_s,
            variable not like 'lwd%' as is_shortwave,
            {{ hour_of("samples.start_utc") }} as start_utc,
            count(*) as n_samples,
            count(*) filter (failed = 0) as n_passed,
            count(*) filter (is_night) as n_night,
            sum(value_w_m2) as total,
            sum(value_w_m2) filter (failed = 0) as passed_total,
            -- The test that costs the hour is likelier to be one that struck in sunshine.
            coalesce(nullif(bit_or(failed) filter (not is_night), 0), bit_or(failed)) as failed
        from {{ in_batch("int_samples_tested") }} as samples
        inner join (from streams where step_s < 3600) as streams using (stream_id)
        group by all
    ),
    covered as (
        select
            sums.*,
            if(
                is_shortwave,
                least(
                    greatest(floor((1 - sunlit_share) * 3600 / step_s + 1e-4) - n_night, 0),
                    3600 / step_s - n_samples
                ),
                0
            ) as n_absent_night,
            {{ setting("alignment.hour_coverage") }} * 3600 / step_s
            - n_absent_night
            - 1e-9 as n_needed,
            n_passed >= n_needed and n_passed > 0 as is_usable
        from sums
        inner join {{ in_batch("int_site_hours") }} using (site_id, start_utc)
    )
select stream_id, start_utc, value_w_m2, value_w_m2 as unscreened_w_m2, failed
from {{ in_batch("int_samples_tested") }}
semi join (from streams where step_s = 3600) using (stream_id)
union all
select
    stream_id,
    start_utc,
    if(is_usable, passed_total / (n_passed + n_absent_night), total / (n_samples + n_absent_night)),
    total / (n_samples + n_absent_night),
    if(is_usable, 0, failed)
from covered
where n_samples >= n_needed
