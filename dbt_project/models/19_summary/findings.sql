-- One row per result worth a sentence.
with
    sentences as (
        select *
        from {{ ref("int_resource_findings") }}
        union all
        select *
        from {{ ref("int_validation_findings") }}
        union all
        select *
        from {{ ref("int_quality_findings") }}
        union all
        select *
        from {{ ref("int_correction_findings") }}
        union all
        select *
        from {{ ref("int_airport_findings") }}
        union all
        select *
        from {{ ref("int_splice_findings") }}
        union all
        select *
        from {{ ref("int_trend_findings") }}
        union all
        select *
        from {{ ref("int_grid_findings") }}
    )
select *
from sentences
where message is not null
order by site_id, position, product, message
