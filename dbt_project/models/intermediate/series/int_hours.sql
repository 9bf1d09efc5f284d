-- One row per hour of each series of either stage.
{{ config(materialized="view") }}
select *
from {{ ref("int_source_hours") }}
union all by name
select *
from {{ ref("int_derived_hours") }}
