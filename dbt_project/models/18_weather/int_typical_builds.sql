-- One row per site that has weather to draw on, with a key of its series and of that weather.
with
    lenders as (
        select sources.*, build_key
        from {{ ref("weather_sources") }} as sources
        inner join {{ ref("int_site_builds") }} on weather_site_id = partition_id
    )
select partition_id, md5(build_key || rows_key) as build_key, n_rows
from {{ ref("int_derived_builds") }}
inner join {{ key_of_rows(["lenders"]) }} on partition_id = site_id
