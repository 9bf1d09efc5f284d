-- One row per ground series and period in which its level is wrong.
select
    site_id,
    product,
    variable,
    facts ->> 'kind' as kind,
    from_date,
    to_date,
    size_pct,
    facts.worst_pct::double as worst_pct,
    facts ->> 'witness' as witness,
    evidence
from {{ ref("faults") }}
where code in ('sensor_step', 'sensor_drift', 'sensor_scale') and not is_dismissed
order by site_id, product, variable, from_date, kind
