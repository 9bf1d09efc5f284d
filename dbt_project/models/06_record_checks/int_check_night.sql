-- One fault per series of sunlight that is not dark at night.
{{ partitioned_by(ref("int_site_builds"), reads="days") }}
with
    nights as (
        select
            *,
            night_w_m2 > {{ setting("checks.night_w_m2") }} as is_bright,
            -- Wind speed or temperature is small beside irradiance, but as large by night as by
            -- day.
            value_w_m2 > 0
            and night_w_m2 > {{ threshold("night.share_of_day") }} * value_w_m2
            and daylight_share > {{ threshold("night.least_daylight") }} as is_like_day,
            avg((is_bright or is_like_day)::integer) over (partition by series_id)
            > {{ threshold("night.throughout_share") }} as is_never_dark
        from {{ in_batch(ref("int_day_levels")) }}
        where night_w_m2 is not null
    ),
    faults as (
        select
            site_id,
            product,
            variable,
            if(is_never_dark, 'never_dark', 'bright_nights') as code,
            min(date) as from_date,
            max(date) as to_date,
            is_never_dark as is_throughout,
            variable as part,
            count(*) as n_nights,
            median(night_w_m2) as night_w_m2
        from nights
        where is_bright or (is_never_dark and is_like_day)
        group by all
        having
            (is_never_dark and n_nights >= {{ threshold("night.sure_nights") }})
            or n_nights >= {{ threshold("night.fewest_nights") }}
    )
    {{ as_faults("faults") }}
