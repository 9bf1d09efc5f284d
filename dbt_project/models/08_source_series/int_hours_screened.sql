-- One row per hour of each series that comes as samples, after every QC test.
{{ config(materialized="replaced_view") }}
with
    off_envelope as (
        select
            series_id, unnest(range(month, month + interval 1 month, interval 1 day))::date as date
        from {{ ref("int_envelope_months") }}
        where is_off_envelope
    ),
    lost_days as (
        select series_id, date, test
        from {{ ref("int_failed_days") }}
        full join off_envelope using (series_id, date)
    )
select
    site_key,
    hours.series_id,
    start_utc,
    hours.date,
    value_w_m2,
    unscreened_w_m2,
    failed = 0 and lost_days.date is null as is_usable,
    case
        when failed != 0 or lost_days.date is not null
        then
            coalesce(
                {{ first_failed_test("(failed & " ~ disowned_bits() ~ ")") }},
                test,
                {{ first_failed_test("failed") }},
                'envelope'
            )
    end as unusable_reason,
    is_interpolated,
    is_night
from {{ ref("int_hours_tested") }} as hours
left join lost_days on hours.series_id = lost_days.series_id and hours.date = lost_days.date
