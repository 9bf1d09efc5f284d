-- One row per ground GHI series and sound station near enough to fill its gaps, if filling is on.
with
    stations as (
        select site_id, product, series_id
        from {{ ref("int_sampled_series") }}
        where
            {{ setting("trends.fill_from_neighbours") }}
            and kind = 'ground'
            and variable = 'ghi'
            and not is_typical_year
            and resolution != 'month'
    ),
    places as (from {{ ref("int_sites") }} semi join stations using (site_id))
select
    own.site_id,
    own.product,
    own.series_id,
    other.site_id as neighbour_site_id,
    other.series_id as neighbour_id
from {{ sites_within("places", "places", setting("trends.fill_km")) }}
inner join stations as own using (site_id)
inner join stations as other on other_site_id = other.site_id
where
    own.site_id != other.site_id
    and not {{ is_faulty(ref("station_faults"), "other.site_id", "other.product") }}
