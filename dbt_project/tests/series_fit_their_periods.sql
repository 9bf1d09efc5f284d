-- A day or a month that is stored twice shows here, without a pass over them all.
with
    series as (
        select
            n_days <= 1 + (last_date - first_date) as days_fit_the_period,
            coverage_pct between 0 and 100 as coverage_is_a_share
        from {{ just_built(ref("series")) }}
    )
    {{ broken_rules(["series"]) }}
