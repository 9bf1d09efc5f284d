-- One row per ground GHI series and sound station near enough to fill its gaps, if filling is on.
with
    stations as (
        select site_id, product, series_id, latitude, longitude
        from {{ ref("int_sampled_series") }}
        inner join {{ ref("int_sites") }} using (site_id)
        where
            {{ setting("trends.fill_from_neighbours") }}
            and kind = 'ground'
            and variable = 'ghi'
            and not is_typical_year
            and resolution != 'month'
    )
select
    own.site_id,
    own.product,
    own.series_id,
    other.site_id as neighbour_site_id,
    other.series_id as neighbour_id
from stations as own
inner join stations as other on own.site_id != other.site_id
where
    not {{ is_faulty(ref("station_faults"), "other.site_id", "other.product") }}
    and geodesic_km(own.latitude, own.longitude, other.latitude, other.longitude)
    <= {{ setting("trends.fill_km") }}
