-- One row per source series whose faults count against it, or against what is adapted to it, when
-- the best estimate is chosen.
with
    barred as (
        select
            *,
            bool_or(is_throughout and variable = 'ghi') over (
                partition by site_id, product
            ) as is_unsound
        from {{ ref("faults") }}
        where effect = 'bars_fits'
    ),
    -- An unsound GHI sensor tells against all that its station measures.
    sensors as (
        select
            series_id,
            product,
            barred.variable,
            {{ phrases() }} as phrase,
            bool_or(is_throughout) as is_throughout,
            bool_and(code = 'level_step') as is_only_a_break
        from barred
        inner join {{ ref("int_sampled_series") }} as series using (site_id, product)
        where barred.variable = series.variable or (barred.variable = 'ghi' and is_unsound)
        group by series_id, product, barred.variable
    ),
    faults as (
        select
            series_id,
            product || ' ' || {{ phrases() }} as ground_fault,
            bool_or(is_throughout) as is_throughout,
            bool_and(is_only_a_break) as is_only_a_break
        from sensors
        group by series_id, product
    ),
    -- These leave a series standing, though it cannot be what it is taken for.
    nonsense as (
        select series_id, product || ' ' || {{ phrases() }} as own_fault
        from {{ ref("faults") }}
        inner join {{ ref("int_sampled_series") }} using (site_id, product, variable)
        where
            effect = 'warns'
            and is_throughout
            and doubt_pct is null
            and phrase is not null
            and code != 'lasting_clock'
        group by series_id, product
    )
from faults
full join nonsense using (series_id)
