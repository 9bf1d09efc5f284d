-- One row per month of each series of either stage.
{{ config(materialized="replaced_view") }}
select *
from {{ ref("int_source_months") }}
union all
select *
from {{ ref("int_derived_months") }}
