-- One row per thing that needs attention in the files or the sites, as a code of `sentences`.
{{ config(materialized="ephemeral") }}
with
    misplaced as (
        from {{ ref("faults") }}
        inner join {{ ref("fault_kinds") }} using (code)
        where topic = 'place' and not is_dismissed
    ),
    rejected as (
        select
            cause,
            count(*) as n_rows,
            count(distinct path) as n_files,
            min(path) as path,
            arg_min(line, (path, line)) as line
        from {{ ref("rejects") }}
        group by cause
    ),
    leap_days as (
        select site_id, series_id, year(date) as year
        from {{ ref("int_source_days") }}
        where
            100 * month(date) + day(date) between 228 and 301
            and day(make_date(year, 3, 1) - 1) = 29
        group by all
        having
            count(*) = 2
            and count(*) filter (day(date) = 29) = 0
            and count(value_w_m2) filter (day(date) = 28) = 1
    ),
    snow as (
        select
            site_id,
            100 * avg(is_unknown::integer) as unknown_pct,
            count(*) filter (is_unknown and is_freezing) as n_freezing,
            {{ setting("meyers_dale.snow_km") }} as snow_km
        from
            (
                select site_key, date, avg(coalesce(temperature_c, dew_point_c)) < 0 as is_freezing
                from {{ ref("int_airport_skies") }}
                group by all
            )
        inner join
            (
                select *, snow_fallback = 'snow_unknown' is true as is_unknown
                from {{ ref("int_snow_days") }}
            ) using (site_key, date)
        group by all
        having n_freezing >= {{ threshold("warnings.freezing_share") }} * count(*)
    ),
    airports as (
        from {{ ref("int_source_series") }}
        inner join {{ ref("int_sites") }} using (site_id)
        where derivation = 'modelled'
    )
select
    'refused_file' as code, null as site_id, null as product, to_json({'message':message}) as facts
from {{ ref("files") }}
where status = 'refused' and is_in_inbox
union all
select 'rejected_rows', null, null, to_json(rejected)
from rejected
union all
select 'unmatched_source', null, null, to_json(sources)
from {{ source("raw", "unmatched_sources") }} as sources
union all
select distinct 'unmatched_rule', site_id, product, null
from {{ ref("int_adjustments") }}
anti join {{ ref("int_sampled_series") }} using (site_id, product)
anti join {{ ref("int_weather_series") }} using (site_id, product)
union all
select 'no_coordinates', site_id, null, null
from {{ ref("sites") }}
anti join {{ ref("int_sites") }} using (site_id)
union all
select 'no_time_zone', site_id, null, to_json(struct_pack(utc_offset_h))
from {{ ref("int_sites") }}
anti join misplaced using (site_id)
where
    is_offset_assumed
    -- A zone moves no monthly mean.
    and site_id not in (
        select site_id
        from {{ ref("int_sampled_series") }}
        group by all
        having bool_and(resolution = 'month')
    )
union all
select 'no_elevation', site_id, null, null
from {{ ref("sites") }}
semi join {{ ref("int_source_series") }} using (site_id)
where elevation_m is null
union all
select distinct 'name_taken', site_id, own.product, to_json({'derivation':kinds.derivation})
from (from {{ ref("int_sampled_series") }} where derivation is null) as own
inner join {{ ref("int_sampled_series") }} as other using (site_id)
inner join {{ ref("derivations") }} as kinds on own.product = format(name_pattern, other.product)
where
    name_pattern != '{}'
    and (
        kinds.derivation != 'joined'
        or (
            other.kind = 'ground' and other.variable = own.variable and other.product != own.product
        )
    )
union all
select 'unmatched_reference', site_id, reference, null
from {{ ref("stg_site_settings") }}
anti join (from {{ ref("int_sampled_series") }} where is_reference) using (site_id)
where reference is not null
union all
select distinct 'unmatched_instrument', site_id, product, to_json(struct_pack(variable))
from {{ ref("instruments") }}
anti join
    (from {{ ref("int_sampled_series") }} where kind = 'ground' and derivation is null) using (
        site_id, product, variable
    )
union all
select
    'unmatched_exclusion',
    site_id,
    if(count(distinct product) = 1, min(product), null),
    to_json(struct_pack(rule_number, reason, is_named := count(variable) > 0))
from {{ ref("exclusions") }}
group by site_id, rule_number, reason
having sum(n_samples) = 0
union all
select 'plane_faces_pole', site_id, null, to_json(struct_pack(plane, azimuth_deg, latitude))
from {{ ref("planes") }}
inner join {{ ref("int_sites") }} using (site_id)
where
    not is_tracking
    and tilt_deg > 0
    and abs(latitude) > {{ threshold("planes.tropic_deg") }}
    and azimuth_deg % 360 = if(latitude > 0, 0, 180)
union all
select 'taken_as_shaded', site_id, null, null
from {{ ref("sites") }}
semi join (from {{ ref("stg_site_settings") }} where shaded is null) using (site_id)
where is_shaded
union all
select distinct 'unmatched_dismissal', site_id, rule.product, to_json({'fault':rule.fault})
from (select site_id, unnest(dismissals) as rule from {{ ref("int_sites") }}) as rules
anti join
    {{ ref("faults") }} as faults
    on rules.site_id = faults.site_id
    and {{ is_dismissed_by("rule") }}
-- A step that a series shows by itself is no fault, and is gone from `breaks` once dismissed.
where rule.fault != 'break'
union all
select 'copied', site_id, product, to_json(losses)
from {{ ref("qc_losses") }} as losses
where
    (variable, reason) = ('ghi', 'copied')
    and daylight_hours_pct >= {{ threshold("copy.least_pct") }}
union all
select
    'odd_albedo',
    site_id,
    product,
    to_json({'n_months':count(*), 'month':min(date), 'albedo':arg_min(albedo, date)})
from {{ ref("albedo") }}
where not is_possible
group by site_id, product
union all
select 'much_failed', site_id, product, to_json(losses)
from {{ ref("qc_losses") }} as losses
semi join
    (
        from {{ ref("int_sampled_series") }}
        where is_sunlight and not is_component and derivation is null
    ) using (site_id, product, variable)
where reason != 'exclusion' and daylight_hours_pct >= {{ threshold("warnings.failed_pct") }}
union all
select 'files_disagree', site_id, product, to_json(shared)
from {{ ref("file_overlaps") }} as shared
where n_conflicts > 0
union all
select 'few_cloud_reports', site_id, product, to_json({'cloud_pct':100 * n_with_cloud / n_reports})
from airports
where n_with_cloud < {{ threshold("warnings.cloud_share") }} * n_reports
union all
select 'snow_unknown', site_id, product, to_json(snow)
from snow
inner join airports using (site_id)
union all
select 'no_complete_day', site_id, product, to_json(struct_pack(variable))
from {{ ref("series") }}
anti join misplaced using (site_id)
anti join (from {{ ref("faults") }} where not is_dismissed) using (site_id, product, variable)
where n_days + n_months = 0 and kind != 'corrected' and not is_trial
union all
select
    'no_leap_day',
    site_id,
    product,
    to_json(struct_pack(years := list(year::varchar order by year)))
from leap_days
inner join {{ ref("int_sampled_series") }} using (site_id, series_id)
where variable = 'ghi' and not is_typical_year and kind != 'ground'
group by site_id, product
