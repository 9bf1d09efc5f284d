-- One row per day of each series of either stage.
{{ config(materialized="replaced_view") }}
select *
from {{ ref("int_source_days") }}
union all
from {{ ref("int_derived_days") }}
