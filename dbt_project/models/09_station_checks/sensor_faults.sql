-- One row per ground series and period in which its level is wrong.
with
    levels as (select * from {{ ref("int_sensor_levels") }}),
    departures as (select * from {{ ref("int_sensor_departures") }}),
    spans as (select * from {{ ref("int_sensor_spans") }}),
    -- What each peer's ratio did between the fault's period and the rest of its own record.
    testimony as (
        select
            faults.match_id,
            faults.from_date,
            (
                weighted_avg(if(is_within, (ratio_from + ratio_to) / 2, null), n_days)
                - weighted_avg(if(is_within, null, (ratio_from + ratio_to) / 2), n_days)
            )
            / worst as shared_step,
            max(
                if(
                    faults.kind = 'drift' and is_within,
                    (ratio_to - ratio_from) * 365.25 / (spans.to_date - spans.from_date + 1) / size,
                    null
                )
            ) as shared_drift
        from
            (
                select *, unnest(peers, max_depth := 2)
                from departures
                inner join levels using (match_id)
            ) as faults
        inner join spans on peer_id = spans.match_id
        cross join
            lateral(
                select
                    spans.from_date >= faults.from_date - if(faults.kind = 'drift', 270, 60)
                    and spans.to_date
                    <= faults.to_date + if(faults.kind = 'drift', 270, 60) as is_within
            )
        -- Far stations share only the product, which cannot move the ground off the clear sky.
        where distance_km <= 300 or own_worst / worst < 0.7
        group by faults.match_id, faults.from_date, peer_id, worst
    ),
    verdicts as (
        select
            match_id,
            from_date,
            count(*) as n_witnesses,
            count(*) filter (greatest(shared_step, shared_drift) >= 0.5) as n_sharing
        from testimony
        group by all
    ),
    found as (
        select
            match_id,
            kind,
            from_date,
            to_date,
            size,
            worst,
            format(
                'On {} clear days it is {}{:+.1f}% off its sound ratio to {}, and {:+.1f}% off its sound ratio to the clear sky{}.',
                n_clear_days,
                if(kind = 'drift', 'up to ', ''),
                100 * (exp(worst) - 1),
                witness,
                100 * (exp(own_worst) - 1),
                coalesce(
                    format('; {} of {} other stations do likewise', n_sharing, n_witnesses), ''
                )
            ) as evidence
        from departures
        inner join levels using (match_id)
        left join verdicts using (match_id, from_date)
        where n_sharing > n_witnesses / 2 is not true
        union all
        select
            match_id,
            'scale',
            first_date,
            last_date,
            sound_ratio - peer_ratio as size,
            size,
            format(
                'On clear days it reads {:+.1f}% against {}, where {} {:+.1f}%.',
                100 * (exp(sound_ratio) - 1),
                witness,
                if(has_twin, 'another sensor at the site reads', n_peers || ' other stations read'),
                100 * (exp(peer_ratio) - 1)
            )
        from levels
        where
            (has_twin or (n_peers >= 2 and variable = 'ghi'))
            and abs(size)
            >= greatest({{ setting("checks.sensor_step_pct") }} / 100, 3 * peer_spread)
            and abs(sound_ratio) > greatest(abs(peer_ratio), if(has_twin, 0, 0.04))
            and (sound_index - peer_index) / size >= 0.4
    ),
    records as (
        select series_id, min(date) as record_from, max(date) as record_to
        from {{ ref("int_source_days") }}
        where series_id in (select series_id from levels semi join found using (match_id))
        group by all
    )
select
    site_id,
    product,
    variable,
    kind,
    if(from_date = first_date, record_from, from_date) as from_date,
    if(to_date = last_date, record_to, to_date) as to_date,
    100 * (exp(size) - 1) as size_pct,
    100 * (exp(worst) - 1) as worst_pct,
    witness,
    evidence
from found
inner join levels using (match_id)
inner join records using (series_id)
order by site_id, product, variable, from_date, kind
