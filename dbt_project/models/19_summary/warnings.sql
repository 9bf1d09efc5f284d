-- One row per thing that needs attention, with the fix where there is one.
select *
from {{ ref("int_input_warnings") }}
union all
select *
from {{ ref("int_record_warnings") }}
union all
select *
from {{ ref("int_clock_warnings") }}
union all
select *
from {{ ref("int_unit_warnings") }}
union all
select *
from {{ ref("int_station_warnings") }}
union all
select *
from {{ ref("int_result_warnings") }}
union all
select *
from {{ ref("int_campaign_warnings") }}
union all
select *
from {{ ref("int_assessment_warnings") }}
order by topic, site_id, product, message
