-- One row per product that has weather at a placed site. An airport counts if it reports both
-- temperature and wind.
select
    site_id,
    product,
    hash(site_id, product) as weather_id,
    false as is_airport,
    bool_and(is_typical_year) as is_typical_year,
    sum(date_diff('day', first_stamp, last_stamp) + 1)::bigint as n_days
from {{ source("raw", "air_segments") }}
semi join {{ ref("int_sites") }} using (site_id)
group by site_id, product
union all
select site_id, 'airport', hash(site_id, 'airport'), true, false, divide(n_reports, 24)::bigint
from {{ ref("int_sites") }}
semi join
    (
        select distinct site_id
        from {{ source("raw", "reports") }}
        where wind_speed_m_s is not null and temperature_c is not null
    ) using (site_id)
where not has_typical_reports
