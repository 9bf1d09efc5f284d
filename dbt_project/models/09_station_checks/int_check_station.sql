-- One fault per ground GHI series and shaded half of the day or run of months off the clear sky,
-- and for each of those faults, or a wrong clock, that lasts for much of its record.
{{ partitioned_by(ref("int_site_builds"), reads="days") }}
{% set lasting = setting("correction.drift_share") %}
with
    clocks as (
        select site_id, product, series_id, sum(to_date - from_date + 1) as n_wrong
        from {{ in_batch(ref("int_record_faults")) }}
        inner join {{ ref("int_sampled_series") }} using (site_id, product, variable)
        where code = 'clock' and kind = 'ground' and not is_dismissed
        group by all
    ),
    faults as (
        select
            site_id,
            product,
            'shading' as code,
            true as is_throughout,
            if(first_hour < 12, 'before', 'after') as part,
            - max(deficit_pct) as size_pct,
            min(azimuth_deg) - 7.5 as from_deg,
            max(azimuth_deg) + 7.5 as to_deg,
            max(elevation_deg) + 2.5 as up_to_deg,
            if(part = 'before', max(last_hour) + 1, min(first_hour)) as hour,
            list_sort(list_distinct(flatten(list(months)))) as months,
            sum(sum(loss_pct)) over (partition by site_id, product) as lost_pct,
            if(lost_pct < {{ threshold("shade.least_loss_pct") }}, sum(loss_pct), null) as doubt_pct
        from {{ in_batch(ref("shading")) }}
        group by site_id, product, part
        union all by name
        select site_id, product, 'lasting_clock' as code, true as is_throughout
        from {{ in_batch(ref("int_source_days")) }}
        inner join clocks using (site_id, series_id)
        group by all
        having any_value(n_wrong) > count(*) * {{ lasting }}
        union all by name
        select distinct site_id, product, 'off_envelope' as code, from_date, to_date
        from {{ in_batch(ref("int_envelope_months")) }}
        inner join {{ ref("int_sampled_series") }} using (site_id, series_id)
        where from_date is not null
        union all by name
        select site_id, product, 'lasting_envelope' as code, true as is_throughout
        from {{ in_batch(ref("qc_losses")) }}
        where (variable, reason) = ('ghi', 'envelope') and daylight_hours_pct > 100 * {{ lasting }}
    )
    {{ as_faults("(select *, 'ghi' as variable from faults)") }}
