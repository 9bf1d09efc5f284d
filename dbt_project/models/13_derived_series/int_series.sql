-- One row per series of either stage.
{{ config(materialized="replaced_view") }}
select *
from {{ ref("int_source_series") }}
union all by name
select *
from {{ ref("int_derived_series") }}
