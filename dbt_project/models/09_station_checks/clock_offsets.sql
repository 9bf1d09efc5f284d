-- One row per period in which a series' stamps are off the sun.
select
    site_id,
    product,
    variable,
    from_date,
    to_date,
    facts.offset_min::double as offset_min,
    facts.n_days::bigint as n_days
from {{ ref("faults") }}
where code in ('clock', 'far_clock') and variable = 'ghi' and not is_dismissed
