-- One row per series that could be a best estimate, with its length, its annual totals, where its
-- level comes from and what speaks against it.
{{ config(materialized="ephemeral") }}
with
    months as (
        select series_id, date, value_w_m2, {{ days_in_month("date") }} as n_days
        from {{ ref("int_months") }}
        inner join
            (select series_id, is_typical_year from {{ ref("int_series") }}) using (series_id)
        where value_w_m2 is not null and (is_typical_year or {{ is_in_period("year(date)") }})
    ),
    years as (
        select
            {{ series_id() }} as series_id,
            year,
            energy_kwh_m2 * n_days as total,
            {{ is_in_period("year") }} as is_chosen
        from {{ ref("yearly") }}
    ),
    -- The budget reads the recent years of the period alone, so that new years leave it as it is.
    -- The caveat reads the latest on record.
    marked as (
        select
            *,
            {% for name, among in [("recent", "series_id, is_chosen"), ("latest", "series_id")] %}
                row_number() over (partition by {{ among }} order by year desc) <= least(
                    {{ threshold("climate.recent_years") }},
                    count(*) over (partition by {{ among }}) / 2
                ) as is_{{ name }},
            {% endfor %}
        from years
    ),
    totals as (
        select
            series_id,
            count(*) filter (is_chosen) as n_years,
            min(year) filter (is_chosen) as first_year,
            max(year) filter (is_chosen) as last_year,
            avg(total) filter (is_chosen) as annual_kwh_m2,
            stddev_samp(total) filter (is_chosen) as sd_kwh_m2,
            count(*) filter (is_chosen and is_recent) as n_recent,
            {{
                percent(
                    "avg(total) filter (is_chosen and is_recent) - annual_kwh_m2", "annual_kwh_m2"
                )
            }} as recent_pct,
            count(*) as n_all_years,
            count(*) filter (is_latest) as n_latest,
            {{ percent("avg(total) filter (is_latest) - annual_kwh_m2", "annual_kwh_m2") }}
            as latest_pct,
            corr(total, year) as trend_r
        from marked
        group by series_id
    ),
    seasons as (
        select
            series_id,
            list(month) as months_seen,
            sum(n) as n_months,
            if(count(*) = 12, min(n), 0) as n_of_each_month,
            if(count(*) = 12, weighted_avg(mean_w_m2, n_days), null) as mean_w_m2
        from
            (
                select
                    series_id,
                    month(date) as month,
                    count(*) as n,
                    avg(value_w_m2) as mean_w_m2,
                    min(n_days) as n_days
                from months
                group by series_id, month(date)
            )
        group by all
    ),
    fills as (
        select days.series_id as source_id, 100 * avg(1 - coverage) as filled_pct
        from {{ ref("int_whole_days") }} as days
        semi join
            months
            on months.series_id = days.series_id
            and months.date = {{ month_of("days.date") }}
        where coverage > 0
        group by all
    ),
    sources as (from {{ ref("int_source_series") }}),
    breaks as (
        -- A break that it inherits may be dated a little differently in the series itself.
        select
            site_id, product, variable, coalesce(min(date) filter (is_own), min(date)) as break_date
        from {{ ref("int_series_breaks") }}
        left join
            (
                select site_id, product, variable, date, true as is_own from {{ ref("breaks") }}
            ) using (site_id, product, variable, date)
        where {{ is_in_period("year(date)") }} and {{ is_in_period("year(date - 1)") }}
        group by all
    ),
    unchanged as (
        select series_id as source_id, variable, 'corrected' as derivation
        from {{ ref("corrections") }}
        where method = 'none'
    )
select
    own.site_id,
    own.product,
    own.variable,
    own.series_id,
    own.kind,
    own.is_typical_year,
    case
        when own.is_airport_model
        then coalesce(prior, 'airport')
        -- A mapped record has the level of the estimate that it is mapped onto.
        when teacher.kind != 'ground' and not teacher.is_airport_model
        then teacher.kind
        else parent.kind
    end as level_from,
    if(level_from = 'ground', parent.series_id, null) as measured_id,
    coalesce(measured_id, if(teacher.kind = 'ground', teacher.series_id, null)) as ground_id,
    heeds_faults is true as heeds_faults,
    own.derivation,
    own.quantity,
    published.n_days,
    coalesce(seasons.n_months, 0) as n_months,
    coalesce(n_of_each_month, 0) as n_of_each_month,
    seasons.mean_w_m2,
    [
        monthname(make_date(2001, n, 1)) for n in range(1, 13) if n not in coalesce(months_seen, [])
    ] as months_lacking,
    own.source_id,
    parent.station_id is not null as is_outranked,
    hash(own.site_id, parent.product, own.variable) as provider_id,
    if(own.is_airport_model, 0, coalesce(filled_pct, 0)) as filled_pct,
    if(own.is_typical_year, 0, coalesce(n_years, 0)) as n_years,
    first_year,
    last_year,
    annual_kwh_m2,
    sd_kwh_m2,
    n_recent,
    recent_pct,
    n_all_years,
    n_latest,
    latest_pct,
    trend_r,
    break_date
from {{ ref("int_series") }} as own
anti join unchanged using (source_id, variable, derivation)
left join {{ ref("derivations") }} as kinds using (derivation)
inner join {{ ref("series") }} as published using (site_id, product, variable)
left join breaks using (site_id, product, variable)
left join totals using (series_id)
left join seasons using (series_id)
left join fills using (source_id)
left join sources as parent on own.source_id = parent.series_id
left join sources as teacher on own.fit_reference_id = teacher.series_id
where not own.is_trial
