-- One row per GHI series whose brightest days are far from the clear sky, with the unit that would
-- explain it.
select
    site_id,
    product,
    variable,
    facts.peak_index::double as peak_index,
    facts ->> 'unit' as likely_unit,
    facts.is_daylight_mean::boolean as is_daylight_mean
from {{ ref("faults") }}
where code = 'wrong_unit' and not is_dismissed
