-- One row per ground GHI series and fault of its whole record that its own site shows.
{{ partitioned_by(ref("int_site_builds"), reads="days") }}
with
    stations as (
        select *
        from {{ in_batch(ref("int_sampled_series")) }}
        where kind = 'ground' and variable = 'ghi'
    ),
    lengths as (
        select site_id, product, count(*) as n_days
        from {{ in_batch(ref("int_source_days")) }}
        inner join stations using (site_id, series_id)
        group by all
    ),
    found as (
        select site_id, product, 'is shaded' as fault, false as is_of_level
        from {{ ref("shading") }}
        union
        select site_id, product, 'is off the clear sky for months', true
        from {{ ref("qc_losses") }}
        where
            variable = 'ghi'
            and reason = 'envelope'
            and daylight_hours_pct > 100 * {{ setting("correction.drift_share") }}
        union
        select site_id, product, 'seems to be in another unit', false
        from {{ ref("unit_suspects") }}
        union
        select site_id, product, 'has a wrong clock', false
        from {{ ref("clock_offsets") }}
        inner join lengths using (site_id, product)
        group by site_id, product, lengths.n_days
        having
            sum(to_date - from_date + 1) > lengths.n_days * {{ setting("correction.drift_share") }}
        union
        select site_id, product, 'steps in level in ' || strftime(date, '%B %Y'), true
        from {{ ref("int_station_steps") }}
    )
select *
from found
semi join stations using (site_id, product)
