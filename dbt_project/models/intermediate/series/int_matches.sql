-- One row per match of either stage.
{{ config(materialized="view") }}
select *
from {{ ref("int_source_matches") }}
union all
select *
from {{ ref("int_derived_matches") }}
