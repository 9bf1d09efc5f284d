-- One row per month of each series that has any value; `value_w_m2` is NULL unless the month is
-- complete.
{{ partitioned_by(ref("int_derived_builds"), reads="days") }}
with
    series as (from {{ in_batch(ref("int_series")) }} where is_derived),
    given as (from {{ in_batch(ref("int_derived_periods")) }} where value_w_m2 is not null),
    derived as (
        {{
            months_of(
                "series",
                in_batch(ref("int_derived_days")),
                in_batch(ref("int_derived_days")),
                "given",
                lenders=in_batch(ref("int_source_series")),
                lenders_days=in_batch(ref("int_source_days")),
                sun=in_batch(ref("int_site_days")),
            )
        }}
    )
select *
from {{ in_batch(ref("int_source_months")) }}
union all
from derived
