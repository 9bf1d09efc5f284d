-- One row per file that is or was in the inbox, unless it was forgotten.
{{ config(materialized="replaced_view", tags="always") }}
select path, sha256, format, status, rows_loaded, rows_rejected, message, is_in_inbox
from {{ source("raw", "files") }}
where status != 'forgotten'
