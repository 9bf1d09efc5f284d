-- One row per site and file that has data of it. Of overlapping files, the higher rank wins.
select
    site_id,
    file_id,
    rows_key,
    is_in_inbox,
    row_number() over (partition by site_id order by rank) as rank
from (select distinct site_id, file_id from {{ source("raw", "file_sites") }})
inner join {{ ref("stg_files") }} using (file_id)
