-- One row per hour of each source series: samples after every QC test, and the airport model.
-- Reading it `where not is_modelled` costs nothing for the airports.
{{ config(materialized="replaced_view") }}
with
    off_envelope as (
        select series_id, {{ each_day("month", "last_day(month)") }} as date
        from {{ ref("int_envelope_months") }}
        where is_off_envelope
    ),
    lost_days as (
        select series_id, date, test
        from {{ ref("int_failed_days") }}
        full join off_envelope using (series_id, date)
    ),
    sunlit as (
        select *, {{ own_transmittance() }} as own_tc
        from {{ ref("int_airport_skies") }}
        inner join
            (
                select site_key, series_id, derivation
                from {{ ref("int_source_series") }}
                where is_airport_model
            ) using (site_key)
    ),
    -- Reflection between snow and cloud can carry the model past the top of the atmosphere.
    modelled as (
        select
            site_key,
            series_id,
            start_utc,
            date,
            least(cloudless_w_m2 * own_tc, toa_w_m2) as value_w_m2,
            false as is_interpolated,
            false as voids_day,
            false as is_night
        from sunlit
        where has_heights and own_tc is not null
        union all
        select *, false
        from {{ ref("int_airport_gaps") }}
        union all
        select
            site_key,
            series_id,
            make_timestamp(epoch_us(date) + (3600 * hour - utc_offset_s) * 1000000),
            date,
            0,
            false,
            false,
            true
        from {{ ref("int_airport_days") }}
        inner join {{ ref("int_sites") }} using (site_key)
        cross join range(24) as clock(hour)
        where (sunlit_hours >> hour) & 1 = 0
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
    is_night,
    false as voids_day,
    false as is_modelled
from {{ ref("int_hours_tested") }} as hours
left join lost_days on hours.series_id = lost_days.series_id and hours.date = lost_days.date
union all
select
    site_key,
    series_id,
    start_utc,
    date,
    value_w_m2,
    value_w_m2,
    value_w_m2 is not null,
    case when value_w_m2 is null then 'no_report' end,
    is_interpolated,
    is_night,
    voids_day,
    true
from modelled
