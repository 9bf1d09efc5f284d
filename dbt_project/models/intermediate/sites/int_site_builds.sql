-- One row per site, with a key that changes whenever anything that its source series depend on
-- does.
with
    files as (
        select site_id, list((path, rows_key, is_in_inbox) order by path) as files
        from (select distinct site_id, file_id from {{ source("raw", "file_sites") }})
        inner join {{ ref("stg_files") }} using (file_id)
        group by site_id
    ),
    sizes as (
        select site_id, n_samples as n_rows, grid_key
        from {{ ref("int_segments") }}
        union all by name
        select site_id, n_reports as n_rows
        from {{ ref("int_airports") }}
    ),
    own as (
        select
            site_id,
            md5(json_array(sites, files.files, grid_keys)) as own_key,
            coalesce(n_rows, 0) as n_rows
        from {{ ref("int_sites") }} as sites
        left join files using (site_id)
        left join
            (
                select site_id, sum(n_rows) as n_rows, sum(grid_key) as grid_keys
                from sizes
                group by site_id
            ) using (site_id)
    )
select
    links.site_id as partition_id,
    md5(
        json_array(
            list((purpose, own_key) order by purpose, linked_site_id),
            {{
                sections_key(
                    [
                        "clear_sky",
                        "alignment",
                        "qc",
                        "checks",
                        "validation",
                        "meyers_dale",
                        "grid",
                        "resource",
                    ]
                )
            }}
        )
    ) as build_key,
    max(n_rows) filter (purpose = 'self') as n_rows
from {{ ref("int_site_links") }} as links
inner join own on links.linked_site_id = own.site_id
group by links.site_id
