-- One row per GHI series and calendar month that has enough years, with NASA SSE's parameters.
{{ partitioned_by(ref("int_derived_builds"), reads="sums") }}
with
    series as (
        select site_id, product, series_id
        from {{ in_batch(ref("int_series")) }}
        where variable = 'ghi' and not is_trial
    ),
    split as (
        select series_id, date, diffuse_share, direct_share, midday_w_m2::double as midday_w_m2
        from {{ in_batch(ref("int_days")) }}
    ),
    own as (
        select site_id, product, date, {{ side_by_side(["dhi", "dni", "ghi_clear"]) }}
        from {{ in_batch(ref("int_whole_days")) }}
        inner join (from {{ ref("int_series") }} where variable != 'ghi') using (site_id, series_id)
        group by all
    ),
    -- A day has its product's own parts and clear sky where there are any, and an airport's cloud.
    parted_days as (
        select
            days.series_id,
            days.date,
            value_w_m2 as ghi_w_m2,
            toa_w_m2,
            coalesce(ghi_clear, clear_sky_w_m2) as clear_sky_w_m2,
            coalesce(own.dhi, value_w_m2 * diffuse_share) as dhi_w_m2,
            coalesce(own.dni, value_w_m2 * direct_share) as dni_w_m2,
            midday_w_m2,
            sky_cover as cloud,
            clear_share,
            overcast_share,
            100 * (1 - coverage) as filled_pct
        from {{ in_batch(ref("int_whole_days")) }} as days
        inner join series using (site_id, series_id)
        inner join {{ in_batch(ref("int_site_days")) }} using (site_id, date)
        left join own using (site_id, product, date)
        left join {{ in_batch(ref("meyers_dale_days")) }} using (site_id, date)
        -- A borrowed day is split as its lender's is.
        left join
            split
            on coalesce(lender_id, days.series_id) = split.series_id
            and days.date = split.date
    ),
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
        left join {{ month_statistics("parted_days", "series_id") }} as days using (series_id, date)
        where months.value_w_m2 is not null
    )
    {{ resource_of("months", "site_id, product") }}
