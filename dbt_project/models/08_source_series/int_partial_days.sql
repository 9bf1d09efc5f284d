-- One row per source series and incomplete day, with its good part: its usable hours, and the
-- samples that passed in hours which have too few of them.
{{ config(materialized="replaced_view", access="private") }}
with
    days as (
        select site_id, series_id, date, coverage, good_w_m2
        from {{ in_batch(ref("int_source_days")) }}
        where value_w_m2 is null
    ),
    streams as (
        from {{ in_batch(ref("int_streams")) }} where step_s < 3600 and not has_rivals and is_nested
    ),
    short_hours as (
        select
            samples.site_key,
            series_id,
            date,
            clear_sky_power,
            {{ hour_of("samples.start_utc") }} as start_utc,
            count(*) * step_s / 3600 as share,
            sum(value_w_m2) * step_s / 3600 as good_w_m2
        from {{ in_batch(ref("int_samples_tested"), "site_key") }} as samples
        semi join
            (from days semi join streams using (series_id) where coverage > 0) using (
                series_id, date
            )
        inner join streams using (series_id, stream_id)
        where failed = 0 and not is_night
        group by samples.site_key, series_id, date, clear_sky_power, step_s, 5
    ),
    spared as (
        select
            series_id,
            short_hours.date,
            sum(good_w_m2) / 24 as spared_w_m2,
            sum(share * {{ daily_shape("sun.clear_sky_w_m2") }}) / 24 as weight,
            any_value(clear_sky_power) as clear_sky_power
        from short_hours
        anti join
            (from {{ sampled_hours(ref("int_source_hours")) }} where is_usable) using (
                series_id, start_utc
            )
        inner join {{ ref("int_sunlit_hours") }} as sun using (site_key, start_utc)
        group by all
    )
select
    series_id,
    date,
    least(coverage + coalesce(weight / nullif({{ day_shape() }}, 0), 0), 1) as coverage,
    good_w_m2 + coalesce(spared_w_m2, 0) as good_w_m2
from days
left join spared using (series_id, date)
inner join {{ in_batch(ref("int_site_days")) }} using (site_id, date)
