-- One fault per ground GHI series and shaded half of the day, and for each way in which it loses
-- much of its record: to a wrong clock, to the envelope test, or to copies of an estimate.
{{ partitioned_by(ref("int_site_builds"), reads="days") }}
{% set lasting = setting("correction.drift_share") %}
with

    clocks as (
        select site_id, product, series_id, sum(to_date - from_date + 1) as n_wrong
        from {{ in_batch(ref("int_record_faults")) }}
        inner join {{ ref("int_sampled_series") }} using (site_id, product, variable)
        where code = 'clock' and kind = 'ground'
        group by all
    ),

    off_months as (
        select
            series_id,
            'envelope' as reason,
            min(month) as from_date,
            last_day(max(month)) as to_date
        from {{ ref("int_envelope_months") }}
        where is_off_envelope
        group by all
    ),
    losses as (
        select
            *,
            daylight_hours_pct as lost_pct,
            {{ series_id() }} as series_id,
            unnest(
                [
                    if(reason = 'envelope', 'off_envelope', null),
                    if(
                        reason = 'envelope' and daylight_hours_pct > 100 * {{ lasting }},
                        'lasting_envelope',
                        null
                    ),
                    if(
                        reason = 'copied'
                        and daylight_hours_pct >= {{ threshold("copy.least_pct") }},
                        'copied',
                        null
                    )
                ]
            ) as code
        from {{ in_batch(ref("qc_losses")) }}
        where variable = 'ghi'
    ),
    faults as (
        select
            site_id,
            product,
            'ghi' as variable,
            'shading' as code,
            true as is_throughout,
            if(first_hour < 12, 'before', 'after') as part,
            - max(deficit_pct) as size_pct,
            min(azimuth_deg) - 7.5 as from_deg,
            max(azimuth_deg) + 7.5 as to_deg,
            max(elevation_deg) + 2.5 as up_to_deg,
            if(part = 'before', max(last_hour) + 1, min(first_hour)) as hour,
            list_sort(list_distinct(flatten(list(months)))) as months
        from {{ in_batch(ref("shading")) }}
        group by site_id, product, part
        union all by name
        select site_id, product, 'ghi' as variable, 'lasting_clock' as code, true as is_throughout
        from {{ in_batch(ref("int_source_days")) }}
        inner join clocks using (site_id, series_id)
        group by all
        having any_value(n_wrong) > count(*) * {{ lasting }}
        union all by name
        select
            site_id,
            product,
            variable,
            code,
            code = 'lasting_envelope' as is_throughout,
            from_date,
            to_date,
            lost_pct
        from losses
        left join off_months using (series_id, reason)
        where code is not null
    )
    {{ as_faults("faults") }}
