-- One row per GHI match, method and kind of holdout, with its score. The in-sample row has the fit.
{{ config(materialized="replaced_view") }}
select site_id, match_id, resolution, unnest(scores, max_depth := 2)
from {{ ref("int_trials") }}
