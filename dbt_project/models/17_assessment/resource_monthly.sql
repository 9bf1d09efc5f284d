-- One row per GHI series and calendar month that has enough years, with NASA SSE's parameters.
{{ partitioned_by(ref("int_derived_builds"), reads="sums") }}
with
    suns as (
        select
            site_id,
            {{ month_of("date") }} as date,
            avg(toa_w_m2) as toa_w_m2,
            avg(clear_sky_w_m2) as clear_sky_w_m2
        from {{ in_batch(ref("int_site_days")) }}
        group by all
    ),
    months as (
        select
            site_id,
            product,
            latitude,
            longitude,
            utc_offset_h,
            months.date,
            months.value_w_m2 as ghi_w_m2,
            days.* exclude (series_id, date, ghi_w_m2) replace (
                coalesce(days.toa_w_m2, suns.toa_w_m2) as toa_w_m2,
                coalesce(days.clear_sky_w_m2, suns.clear_sky_w_m2) as clear_sky_w_m2
            )
        from {{ in_batch(ref("int_months")) }} as months
        inner join
            (from {{ ref("int_series") }} where variable = 'ghi' and not is_trial) using (
                site_id, series_id
            )
        inner join {{ ref("int_sites") }} using (site_id)
        inner join suns using (site_id, date)
        left join
            {{ month_statistics(ref("int_resource_days"), "series_id") }} as days using (
                series_id, date
            )
        where months.value_w_m2 is not null
    )
    {{ resource_of("months", "site_id, product") }}
