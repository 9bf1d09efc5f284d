-- One row per stretch of a series that repeats an earlier one.
{{ partitioned_by(ref("int_site_builds"), reads="days") }}
with
    -- Patterns are slow to compare, and most series have no two days alike.
    suspects as (
        select series_id
        from {{ in_batch(ref("int_day_levels")) }}
        group by series_id, fingerprint
        having count(fingerprint) > 1
    ),
    days as (
        select
            site_id,
            series_id,
            resolution,
            date,
            k,
            row_number() over by_time as n,
            -- Rounded daily values agree by chance far more easily than whole days of samples.
            case resolution when 'sample' then 3 when 'day' then 10 else 6 end as width,
            case
                width
                {% for width in [3, 6, 10] %}
                    when {{ width }}
                    then
                        hash(
                            fingerprint
                            {% for ahead in range(1, width) %}
                                , lead(fingerprint, {{ ahead }}) over by_time
                            {% endfor %}
                        )
                {% endfor %}
            end as pattern,
            lead(date, width - 1) over by_time as last_date
        from {{ ref("int_day_levels") }} as levels
        semi join suspects using (series_id)
        anti join (from {{ ref("int_bright_nights") }} where is_throughout) using (series_id)
        anti join
            {{ ref("int_dead_spans") }} as dead
            on levels.series_id = dead.series_id
            and date between from_date and to_date
        where
            {{ is_in_batch() }}
            and fingerprint is not null
            and k > 0.02
            and {{ is_run("'repeated'") }}
        window by_time as (partition by series_id, resolution order by date)
    ),
    echoes as (
        select *, min(date) over (partition by series_id, pattern) as source_date
        from days
        where last_date is not null
        qualify source_date < date
    ),
    linked as (
        select
            *,
            coalesce(
                n - lag(n) over (partition by series_id, resolution order by n) > width, true
            ) as is_new
        from echoes
    ),
    stretches as (
        select
            site_id,
            series_id,
            min(date) as from_date,
            max(if(resolution = 'month', last_day(last_date), last_date)) as to_date,
            arg_min(source_date, date) as source_date,
            count(distinct pattern) = 1 and count(*) > 1 as is_stuck
        from
            (
                select
                    *,
                    sum(is_new::integer) over (
                        partition by series_id, resolution order by n
                    ) as stretch
                from linked
            )
        group by site_id, series_id, resolution, stretch
    )
select stretches.*
from stretches
inner join {{ ref("int_day_levels") }} using (site_id, series_id)
where date between from_date and to_date
group by all
-- Cloudless days may well repeat, above all in a model.
having is_stuck or max(k) - min(k) > 0.1
