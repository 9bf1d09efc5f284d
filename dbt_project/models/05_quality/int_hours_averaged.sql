-- One row per hour of each stream of means that are finer than an hour and nest within it.
{{ config(materialized="replaced_view", access="private") }}
with
    streams as (
        select stream_id, step_s, utc_offset_s, variable not like 'lwd%' as is_shortwave
        from {{ in_batch(ref("int_streams")) }}
        where is_nested and step_s < 3600
    ),
    sums as (
        select
            site_key,
            stream_id,
            step_s,
            is_shortwave,
            {{ hour_of("samples.start_utc") }} as start_utc,
            count(*) as n_samples,
            count(*) filter (failed = 0) as n_passed,
            count(*) filter (is_night) as n_night,
            sum(value_w_m2) as total,
            sum(value_w_m2) filter (failed = 0) as passed_total,
            -- The test that costs the hour is likelier to be one that struck in sunshine.
            coalesce(nullif(bit_or(failed) filter (not is_night), 0), bit_or(failed)) as failed
        from {{ in_batch(ref("int_samples_tested"), "site_key") }} as samples
        inner join streams using (stream_id)
        group by all
    ),
    covered as (
        select
            sums.*,
            if(
                is_shortwave,
                least(
                    greatest(
                        floor((1 - coalesce(sunlit_share, 0)) * 3600 / step_s + 1e-4) - n_night, 0
                    ),
                    3600 / step_s - n_samples
                ),
                0
            ) as n_absent_night,
            {{ setting("alignment.hour_coverage") }} * 3600 / step_s
            - n_absent_night
            - 1e-9 as n_needed,
            n_passed >= n_needed and n_passed > 0 as is_usable
        from sums
        left join {{ ref("int_realigned_suns") }} using (site_key, start_utc)
    )
select
    stream_id,
    start_utc,
    if(
        is_usable, passed_total / (n_passed + n_absent_night), total / (n_samples + n_absent_night)
    ) as value_w_m2,
    total / (n_samples + n_absent_night) as unscreened_w_m2,
    if(is_usable, 0, failed) as failed
from covered
where n_samples >= n_needed
