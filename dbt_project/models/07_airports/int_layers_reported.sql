-- One row per layer of each state that names layers, for each equally likely choice of the heights
-- that it lacks.
{{ config(materialized="replaced_view", access="private") }}
with
    states as (
        select distinct
            state_id,
            string_split(layers, ' ') as words,
            try_cast(stated_ceiling as integer) * 100 as ceiling_ft
        from {{ in_batch(ref("int_sky_states"), "site_key") }}
        where layers not in ('CLR', 'NSC')
    ),
    written as (
        select
            state_id,
            ceiling_ft,
            place,
            word[7:] as mark,
            case
                when word[:3] = 'OBS'
                then 'OVC'
                when word[:3] = '///' and mark = 'P'
                then 'SCT'
                else word[:3]
            end as amount,
            case
                when mark = 'P'
                then 900
                when word[:3] = 'OBS'
                then least(coalesce(try_cast(word[4:6] as integer), 0) * 100, 3900)
                else try_cast(word[4:6] as integer) * 100
            end as base_ft
        from (select *, unnest(words) as word, generate_subscripts(words, 1) as place from states)
    ),
    passed_on as (
        -- A layer of zero tenths is dropped, and its word passes to the next.
        select
            written.* exclude (amount),
            if(
                rank is null,
                null,
                greatest(rank, if(lag(mark) over upwards = 'Z', lag(rank) over upwards, 0))
            ) as rank
        from written
        left join {{ ref("cloud_amounts") }} using (amount)
        window upwards as (partition by state_id order by place)
        qualify count(*) filter (rank is null) over (partition by state_id) = 0
    ),
    layers as (
        select *, row_number() over (partition by state_id order by place) as layer
        from passed_on
        inner join {{ ref("cloud_amounts") }} using (rank)
        where mark != 'Z'
    ),
    lacking as (
        select
            state_id,
            any_value(ceiling_ft) as ceiling_ft,
            count(*) as n_layers,
            count(base_ft) > 0 as has_heights,
            string_agg(if(rank >= 3, 'B', 'S'), '' order by layer) as amounts,
            case
                least(n_layers, 5)
                when 1
                then '1 layer'
                when 2
                then if(arg_max(mark, layer) = 'T', '2 layers thin', '2 layers')
                else least(n_layers, 5) || ' layers'
            end as by_count
        from layers
        group by state_id
        having count(base_ft) < count(*)
    ),
    heights as (
        select
            *,
            string_split(thousands_ft, ' ')::double[] as thousands,
            hash(pattern, thousands_ft) as choice
        from {{ ref("layer_heights") }}
    ),
    from_ceiling as (
        select
            state_id,
            has_heights,
            choice,
            thousands,
            ceiling_ft as origin_ft,
            'ceiling_heights' as rule
        from lacking
        inner join
            heights
            on amounts = pattern
            and ceiling_ft between lowest_ceiling_ft and highest_ceiling_ft
    ),
    choices as (
        from from_ceiling
        union all
        select state_id, has_heights, choice, thousands, 0, 'typical_heights'
        from lacking
        inner join heights on by_count = pattern
        anti join from_ceiling using (state_id)
    )
select
    state_id,
    coalesce(choice, 0) as choice,
    layer,
    amount,
    coverage,
    coalesce(base_ft, greatest(origin_ft + 1000 * thousands[least(layer, 5)], 0)) as base_ft,
    mark = 'T' as is_thin,
    if(has_heights, 'some_heights', rule) as rule
from layers
left join choices using (state_id)
union all
-- Only layers of zero tenths: a clear sky.
select state_id, 0, 1, null, 0, 99999, false, null
from passed_on
group by state_id
having bool_and(mark = 'Z')
