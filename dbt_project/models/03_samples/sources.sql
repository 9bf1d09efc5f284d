-- One row per site, product and format of the files that it was read from.
{{ config(materialized="replaced_view") }}
with
    products as (
        select file_id, site_id, product
        from {{ source("raw", "segments") }}
        union
        select file_id, site_id, {{ derived_name(ref("derivations"), "modelled", "''") }}
        from {{ source("raw", "report_months") }}
        where n_with_cloud > 0
    ),
    readings as (
        select file_id, site_id, product
        from {{ source("raw", "file_sites") }}
        left join products using (file_id, site_id)
        union
        select file_id, site_id, product
        from {{ source("raw", "grid_segments") }}
        inner join
            (
                select distinct site_id, product
                from {{ ref("int_segments") }}
                where file_id is null
            ) using (product)
    )
select site_id, product, format, count(*) as n_files, min(path) as first_path
from readings
inner join {{ source("raw", "files") }} using (file_id)
where rows_key is not null
group by site_id, product, format
