-- One row per site whose settings name a best estimate that it lacks.
{{ config(materialized="ephemeral") }}
select
    'assessment' as topic,
    site_id,
    best_estimate as product,
    'The settings name it as best_estimate, but the site has no such series of its own, so another is used.'
    as message,
    'Check the name against the table series. A correction that changed nothing goes by its source''s name.'
    as fix
from {{ ref("stg_site_settings") }}
anti join (from {{ ref("int_best_series") }} where is_named) using (site_id)
where best_estimate is not null
