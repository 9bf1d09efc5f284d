-- One row per hour of each derived series.
{{ config(materialized="replaced_view") }}
select *
from {{ ref("int_corrected_hours") }}
union all by name
select *
from {{ ref("int_fused_hours") }}
union all by name
select *
from {{ ref("int_component_hours") }}
union all by name
select *
from {{ ref("int_rescaled_hours") }}
