-- One row per layer of each state that names none, for each equally likely choice: a clear sky,
-- total and opaque cover, or a ceiling alone.
{{ config(materialized="replaced_view", access="private") }}
with
    states as (
        select distinct
            state_id,
            layers,
            stated_ceiling,
            total_tenths,
            opaque_tenths,
            if(
                stated_ceiling = 'CIR', 25000, try_cast(stated_ceiling as integer) * 100
            ) as ceiling_ft
        from {{ in_batch(ref("int_sky_states"), "site_key") }}
        where layers is null or layers in ('CLR', 'NSC')
    ),
    ceilings as (
        from states where layers is null and total_tenths is null and ceiling_ft is not null
    ),
    options as (
        -- Clear or scattered, at each of eleven heights.
        select
            number, if(number % 2 = 0, null, 'SCT') as amount, divide(number, 2) * 2500 as base_ft
        from range(22) as numbers(number)
    ),
    layers as (
        select state_id, 0 as choice, 1 as layer, null as amount, 99999 as base_ft, null as rule
        from states
        where layers = 'CLR' or total_tenths = 0
        union all
        select
            state_id,
            0,
            1,
            case
                when opaque_tenths <= 5 then 'SCT' when opaque_tenths <= 9 then 'BKN' else 'OVC'
            end,
            coalesce(ceiling_ft, 7000),
            'total_cover'
        from states
        where opaque_tenths > 0
        union all
        select state_id, choice, 2, if(choice % 2 = 0, 'BKN', 'OVC'), ceiling_ft, 'ceiling_only'
        from ceilings
        cross join range(4) as choices(choice)
        union all
        select
            state_id,
            choice,
            1,
            'SCT',
            ceiling_ft - if(ceiling_ft < 12000, 5000, 10000),
            'ceiling_only'
        from ceilings
        cross join range(2) as choices(choice)
        where ceiling_ft > 5000
        union all
        select
            state_id,
            first.number * 22 + second.number,
            unnest([1, 2]),
            unnest([first.amount, second.amount]),
            unnest([first.base_ft, second.base_ft]),
            'no_ceiling'
        from states
        cross join options as first
        cross join options as second
        where layers = 'NSC' or (layers is null and total_tenths is null and stated_ceiling = 'UNL')
    )
select
    state_id,
    choice,
    layer,
    amount,
    coalesce(coverage, 0) as coverage,
    base_ft,
    false as is_thin,
    rule
from layers
left join {{ ref("cloud_amounts") }} using (amount)
union all
select state_id, 0, 2, 'SCT', (total_tenths - opaque_tenths) / 10, 25000, true, 'total_cover'
from states
where total_tenths > opaque_tenths
