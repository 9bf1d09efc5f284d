-- One row per stream and instant.
{{ config(materialized="replaced_view", access="private") }}
select stream_id, start_utc, value_w_m2, is_flagged
from {{ ref("int_readings") }}
where not has_overlap
union all
select
    stream_id,
    start_utc,
    arg_max(value_w_m2, (rank, segment_id)),
    arg_max_null(is_flagged, (rank, segment_id))
from {{ ref("int_readings") }}
where has_overlap
group by all
