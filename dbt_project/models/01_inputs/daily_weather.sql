-- One row per site, day and variable (precipitation or snow depth) that the provider did not fail.
select site_id, variable, date, arg_max(value_mm, (rank, value_mm)) as value_mm
from {{ source("raw", "weather") }}
inner join {{ ref("stg_files") }} using (file_id)
where not is_flagged
group by all
