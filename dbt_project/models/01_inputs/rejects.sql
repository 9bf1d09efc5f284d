-- One row per row of a file that could not be loaded, and cause.
{{ config(materialized="replaced_view", tags="always") }}
select path, line, cause, text
from {{ source("raw", "rejects") }}
inner join {{ source("raw", "files") }} using (file_id)
