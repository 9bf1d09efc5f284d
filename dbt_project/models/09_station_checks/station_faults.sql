-- One row per ground product whose GHI has a fault that QC cannot cut out. It stays out of
-- roll-ups and the coast's fit, and corrects and calibrates only by its sound periods.
select site_id, product, {{ phrases() }} as fault, bool_or(is_throughout) as is_throughout
from {{ ref("faults") }}
where effect = 'bars_fits' and variable = 'ghi'
group by all
