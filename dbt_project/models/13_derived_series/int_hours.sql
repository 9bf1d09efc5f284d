-- One row per hour of each series. What is derived has been through QC already.
{{ config(materialized="replaced_view") }}
select *
from {{ ref("int_source_hours") }}
union all by name
select *, value_w_m2 as unscreened_w_m2, false as is_night
from {{ ref("int_derived_hours") }}
