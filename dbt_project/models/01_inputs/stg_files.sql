-- One row per file that has rows.
select file_id, path, rows_key, is_in_inbox, row_number() over (order by is_in_inbox, path) as rank
from {{ source("raw", "files") }}
where rows_key is not null
