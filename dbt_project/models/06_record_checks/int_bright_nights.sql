-- One row per short-wave series that is not dark at night.
{{ partitioned_by(ref("int_site_builds"), reads="days") }}
with
    nights as (
        select
            *,
            night_w_m2 > {{ setting("checks.night_w_m2") }} as is_bright,
            -- Wind speed or temperature is small beside irradiance, but as large by night as by
            -- day.
            value_w_m2 > 0
            and night_w_m2 > 0.5 * value_w_m2
            and daylight_share > 0.25 as is_like_day
        from {{ ref("int_day_levels") }}
        anti join {{ ref("int_misplaced_sites") }} using (site_id)
        -- A wrong clock puts daylight into the night too.
        anti join
            (
                from {{ ref("int_sampled_series") }}
                semi join {{ ref("clock_offsets") }} using (site_id, product)
            ) using (series_id)
        where {{ is_in_batch() }} and night_w_m2 is not null
    ),
    judged as (
        select
            *,
            avg((is_bright or is_like_day)::integer) over (partition by series_id)
            > 0.6 as is_throughout
        from nights
    )
select
    site_id,
    series_id,
    product,
    series.variable,
    is_throughout,
    count(*) as n_nights,
    min(date) as from_date,
    max(date) as to_date,
    median(night_w_m2) as night_w_m2
from judged
inner join {{ ref("int_sampled_series") }} as series using (site_id, series_id)
where is_bright or (is_throughout and is_like_day)
group by all
having is_throughout or n_nights >= 10
