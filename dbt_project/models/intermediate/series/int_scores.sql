-- The whole of `validation`, once the rows of derived series are in it.
{{ config(materialized="view") }}
-- depends_on: {{ ref('int_derived_scores') }}
select *
from {{ ref("validation") }}
