-- One row per whole day of each GHI series, with its parts: the product's own diffuse, direct
-- and clear sky where it has them, and cloud from the site's airport reports.
{{ config(materialized="replaced_view", access="private") }}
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
        select
            site_id,
            product,
            date,
            {% for name in ["dhi", "dni", "ghi_clear"] %}
                max(value_w_m2) filter (variable = '{{ name }}') as {{ name }},
            {% endfor %}
        from {{ in_batch(ref("int_whole_days")) }}
        inner join (from {{ ref("int_series") }} where variable != 'ghi') using (site_id, series_id)
        group by all
    )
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
left join split on coalesce(lender_id, days.series_id) = split.series_id and days.date = split.date
