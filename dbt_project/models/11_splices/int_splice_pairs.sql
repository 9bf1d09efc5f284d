-- One row per splice and period that either record has.
{{ partitioned_by(ref("int_site_builds")) }}
with
    plans as (from {{ in_batch(ref("int_splice_plans")) }}),
    members as (
        select
            plan_id,
            site_id,
            resolution,
            unnest([source_id, reference_id]) as series_id,
            unnest([true, false]) as is_source
        from plans
    ),
    month_suns as (
        select site_id, {{ month_of("date") }} as date, avg(toa_w_m2) as toa_w_m2
        from {{ in_batch(ref("int_site_days")) }}
        semi join plans using (site_id)
        group by all
    ),
    periods as (
        select
            plan_id,
            is_source,
            {{ local_time("start_utc") }} as start_local,
            value_w_m2,
            coalesce(toa_w_m2, 0) as toa_w_m2,
            is_daylight is true as is_daylight
        from {{ in_batch(ref("int_source_hours"), "site_key") }}
        inner join (from members where resolution = 'hour') using (series_id)
        inner join {{ ref("int_sites") }} using (site_id, site_key)
        left join {{ ref("int_sunlit_hours") }} using (site_key, start_utc)
        where is_usable
        {% for resolution, values, suns in [
                ("day", ref("int_source_days"), in_batch(ref("int_site_days"))),
                ("month", ref("int_source_months"), "month_suns"),
            ] %}
            union all
            select plan_id, is_source, date, value_w_m2, toa_w_m2, toa_w_m2 > 0
            from {{ in_batch(values) }}
            inner join
                (from members where resolution = '{{ resolution }}') using (site_id, series_id)
            inner join {{ suns }} using (site_id, date)
            where value_w_m2 is not null
        {% endfor %}
    )
select
    site_id,
    plan_id,
    start_local,
    toa_w_m2::double as toa_w_m2,
    is_daylight or not is_sunlight as is_mappable,
    start_local::date between train_from and train_to as is_training,
    max(value_w_m2) filter (is_source) as source_w_m2,
    max(value_w_m2) filter (not is_source) as reference_w_m2
from periods
inner join plans using (plan_id)
group by all
