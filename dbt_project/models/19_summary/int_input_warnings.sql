-- One row per thing that needs attention in the files or the sites.
{{ config(materialized="replaced_view") }}
select 'file' as topic, null as site_id, null as product, message, null as fix
from {{ ref("files") }}
where status = 'refused' and is_in_inbox
union all
select
    'file',
    null,
    null,
    format(
        'Rejected {:,} row{} of inbox/{}{}, first at line {}: {}.',
        count(*),
        if(count(*) = 1, '', 's'),
        min(path),
        if(count(distinct path) = 1, '', format(' and {} more files', count(distinct path) - 1)),
        arg_min(line, (path, line)),
        cause
    ),
    'The table rejects lists them.'
from {{ ref("rejects") }}
group by cause
union all
select
    'settings',
    null,
    null,
    format('No file matches the source "{}".', files),
    'Correct its glob; * stays within a folder and **/ crosses any number.'
from {{ source("raw", "unmatched_sources") }}
union all
select distinct
    'settings',
    site_id,
    product,
    'A rule in adjust names this product, which the site does not have.',
    'Check the name against the table series.'
from {{ ref("int_adjustments") }}
anti join {{ ref("int_sampled_series") }} using (site_id, product)
anti join {{ ref("int_weather_series") }} using (site_id, product)
union all
select
    'site',
    site_id,
    null,
    'It has no coordinates, so its data is stored but not used.',
    format(
        'Add a station list to the inbox, or latitude and longitude under [sites.{}].',
        {{ toml_key("site_id") }}
    )
from {{ ref("sites") }}
anti join {{ ref("int_sites") }} using (site_id)
union all
select
    'site',
    site_id,
    null,
    format('Nothing gives its time zone, so UTC{:+g} is assumed from its longitude.', utc_offset_h),
    format('Under [sites.{}]: utc_offset_h = {:g}', {{ toml_key("site_id") }}, utc_offset_h)
from {{ ref("int_sites") }}
anti join {{ ref("int_misplaced_sites") }} using (site_id)
where is_offset_assumed
union all
select
    'site',
    site_id,
    null,
    'Nothing gives its elevation, so the clear sky is that at sea level.',
    format('Set elevation_m under [sites.{}].', {{ toml_key("site_id") }})
from {{ ref("sites") }}
semi join {{ ref("int_source_series") }} using (site_id)
where elevation_m is null
union all
select
    'overlap',
    site_id,
    product,
    format('Files disagree on {:,} {} values; the later path wins.', n_conflicts, variable),
    'Remove or forget the file that is wrong.'
from {{ ref("file_overlaps") }}
where n_conflicts > 0
union all
select
    'reports',
    site_id,
    'meyers_dale',
    format(
        'Only {:.0f}% of its reports give cloud. Where the gaps fall in cloudy hours, as in ISD-Lite, the model reads high.',
        100 * n_with_cloud / n_reports
    ),
    'Use full ISD or GHCNh files.'
from {{ ref("int_airports") }}
where n_with_cloud < 0.7 * n_reports
union all
select
    'coverage',
    site_id,
    product,
    format('It has no complete day of {}.', variable),
    'See qc_summary, and check stamp and interval in its source.'
from {{ ref("series") }}
anti join {{ ref("int_misplaced_sites") }} using (site_id)
anti join {{ ref("int_unit_warnings") }} using (site_id, product)
anti join {{ ref("int_record_warnings") }} using (site_id, product)
anti join {{ ref("clock_offsets") }} using (site_id, product)
where n_days + n_months = 0 and kind != 'corrected' and not is_trial
union all
select
    'coverage',
    site_id,
    product,
    format('29 February {} is missing; means divide by the days present.', year(date)),
    null
from {{ ref("int_source_days") }} as days
inner join
    (
        from {{ ref("int_source_series") }}
        where variable = 'ghi' and not is_typical_year and kind != 'ground' and not is_airport_model
    ) using (site_id, series_id)
where
    month(date) = 2
    and day(date) = 28
    and day(date + 1) = 29
    and value_w_m2 is not null
    and (series_id, date + 1) not in (
        select (series_id, date)
        from {{ ref("int_source_days") }}
        where month(date) = 2 and day(date) = 29
    )
    and (series_id, date + 2) in (
        select (series_id, date)
        from {{ ref("int_source_days") }}
        where month(date) = 3 and day(date) = 1
    )
