-- One row per series that is modelled from airport reports.
{{ config(materialized="replaced_view", access="private") }}
with
    airports as (
        select
            *,
            'ghi' as variable,
            site_id in (select site_id from {{ ref("int_reporting_breaks") }}) as has_break,
            site_id in (
                select links.site_id
                from {{ ref("int_site_links") }} as links
                inner join
                    {{ ref("int_sampled_series") }} as series
                    on links.linked_site_id = series.site_id
                where purpose != 'snow' and kind = 'ground' and series.variable = 'ghi'
            ) as has_pyranometer
        from {{ in_batch(ref("int_airports")) }}
    ),
    products(product, is_trial, origin) as (
        values
            ('meyers_dale', false, 'The Meyers-Dale model on airport reports.'),
            (
                'meyers_dale_homogeneous',
                false,
                'The Meyers-Dale model on only the low cloud, which the station reported throughout.'
            ),
            (
                'meyers_dale_three_hourly',
                true,
                'A trial: the Meyers-Dale model on one report in every third hour.'
            ),
            (
                'kasten_czeplak',
                true,
                'A yardstick: Kasten and Czeplak''s cloud formula on the Meyers-Dale clear sky.'
            )
    )
select
    site_id,
    hash(site_id) as site_key,
    product,
    variable,
    {{ series_id() }} as series_id,
    'model' as kind,
    'hour' as resolution,
    is_typical_year,
    origin,
    true as is_airport_model,
    is_trial
from airports
inner join products on if(is_trial, has_pyranometer, product = 'meyers_dale' or has_break)
