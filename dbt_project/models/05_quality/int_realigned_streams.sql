-- One row per stream of samples that are not simply the hours of their series.
{{ config(materialized="replaced_view", access="private") }}
select site_id, site_key, stream_id
from {{ ref("int_streams") }}
where not is_period and (has_rivals or not (is_nested and step_s = 3600))
