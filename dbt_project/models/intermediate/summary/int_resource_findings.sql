-- One row per sentence on how much sun a site gets.
{{ config(materialized="ephemeral") }}
select
    site_id,
    1 as position,
    'resource' as topic,
    product,
    format(
        'The sun gives {:.2f} kWh/m2 a day ({}, {}).',
        {{ kwh_m2("mean_w_m2") }},
        product,
        case
            when is_typical_year
            then 'a typical year'
            when n_years = 1
            then 'at least one year of every month'
            else format('at least {} years of every month', n_years)
        end
    ) || coalesce(
        format(
            ' P50 is {:,.0f} and P90 {:,.0f} kWh/m2 a year, from {} whole years.',
            p50_kwh_m2,
            p90_kwh_m2,
            n_whole_years
        ),
        ''
    )
    || coalesce(
        format(
            ' The record has a break in {}, so these figures mix two levels.',
            strftime(break_date, '%B %Y')
        ),
        ''
    )
    || coalesce(format(' Do not rely on this: {}.', fault), '') as message
from {{ ref("int_headlines") }}
left join
    (select * rename(n_years as n_whole_years) from {{ ref("resource_annual") }}) using (
        site_id, product
    )
