-- One row per site, with a key of all that its fits are made from: its source series, and the
-- faults of the stations that it learns from, which other sites have a say in.
with
    faults as (
        select site_id, product, variable, from_date, to_date, is_throughout, effect
        from {{ ref("faults") }}
        where effect in ('bars_fits', 'bars_hours')
    ),
    heeded as (
        select links.site_id, linked_site_id, faults.* exclude (site_id)
        from {{ ref("int_site_links") }} as links
        inner join faults on linked_site_id = faults.site_id
    )
select partition_id, md5(concat(build_key, rows_key)) as build_key, n_rows
from {{ ref("int_site_builds") }}
left join {{ key_of_rows(["heeded"]) }} on partition_id = site_id
