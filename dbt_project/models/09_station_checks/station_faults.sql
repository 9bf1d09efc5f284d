-- One row per ground product whose GHI has a fault that QC cannot cut out. It stays out of
-- roll-ups and the coast's fit, and corrects and calibrates only by its sound periods.
with
    dated as (select * from {{ ref("sensor_faults") }} where variable = 'ghi'),
    found as (
        select site_id, product, fault, true as is_throughout
        from {{ ref("int_station_defects") }}
        -- The ratio on clear days says more of a wrong level than these do.
        where
            not (is_of_level and {{ is_faulty("dated", "site_id", "product") }})
            and not (
                fault like 'steps in level%'
                and hash(site_id, product, 'ghi')
                in (select series_id from {{ ref("int_shared_station_steps") }})
            )
        union all
        select
            site_id,
            product,
            {{ sensor_fault_in_words() }},
            sum(least(to_date, last_date) - greatest(from_date, first_date)) over (
                partition by series_id
            )
            > last_date - first_date - {{ setting("correction.min_days") }}
        from dated
        inner join {{ ref("int_sensor_levels") }} using (site_id, product, variable)
    )
select
    site_id,
    product,
    string_agg(fault, ' and ' order by fault) as fault,
    bool_or(is_throughout) as is_throughout
from found
group by all
