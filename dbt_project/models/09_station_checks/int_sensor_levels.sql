-- One row per ground series that has clear days, with the estimate that judges it best, the level
-- at which it is sound, and its peers: the nearest stations that the same product judges.
with
    found as (
        from {{ ref("int_record_faults") }}
        union all by name
        from {{ ref("int_check_station") }}
    ),
    own_spans as (
        select *, reference_id as series_id, from_date as date from {{ ref("int_sensor_spans") }}
    ),
    spans
    as {{
        left_to_check(
            "sensor_step", "own_spans", "found", ref("fault_kinds"), ref("int_sampled_series")
        )
    }},
    ends as (
        select
            match_id,
            unnest([ratio_from, ratio_to]) as ratio,
            unnest([index_from, index_to]) as index,
            unnest([from_date, to_date]) as date
        from spans
    ),
    matches as (
        select
            match_id,
            witness,
            variable,
            reference_site_id as site_id,
            reference as product,
            reference_id as series_id,
            min(from_date) as first_date,
            max(to_date) as last_date,
            sum(n_days) / max(noise) ^ 2 as weight
        from spans
        group by all
    ),
    stations as (
        select matches.*, ratio, index, sin_lat, cos_lat, sin_lon, cos_lon
        from matches
        inner join
            (
                select match_id, unnest(arg_min({'ratio':ratio, 'index':index}, (abs(ratio), date)))
                from ends
                group by match_id
            ) using (match_id)
        inner join {{ ref("int_sites") }} using (site_id)
    ),
    judged as (
        from stations
        qualify row_number() over (partition by series_id order by weight desc, match_id) = 1
    ),
    nearest as (
        select
            own.match_id,
            other.match_id as peer_id,
            other.site_id = own.site_id as is_at_site,
            other.ratio,
            other.index,
            round(
                6371 * acos(
                    least(
                        own.sin_lat * other.sin_lat
                        + own.cos_lat
                        * other.cos_lat
                        * (own.cos_lon * other.cos_lon + own.sin_lon * other.sin_lon),
                        1
                    )
                )
            ) as distance_km
        from judged as own
        inner join stations as other using (witness, variable)
        where other.series_id != own.series_id
        qualify
            row_number() over (partition by own.match_id order by distance_km, peer_id)
            <= {{ threshold("sensor.most_peers") }}
    ),
    peers as (
        select
            match_id,
            list({'peer_id':peer_id, 'distance_km':distance_km}) as peers,
            bool_or(is_at_site) as has_twin,
            count(*) as n_peers,
            -- Another sensor at the site is the better witness.
            coalesce(median(ratio) filter (is_at_site), median(ratio)) as peer_ratio,
            coalesce(median(index) filter (is_at_site), median(index)) as peer_index,
            coalesce(mad(ratio) filter (is_at_site), mad(ratio)) as peer_spread
        from nearest
        group by all
    )
select
    judged.* exclude (weight, ratio, index, sin_lat, cos_lat, sin_lon, cos_lon),
    peers.* exclude (match_id),
    ends.ratio as sound_ratio,
    ends.index as sound_index
from judged
left join peers using (match_id)
inner join ends using (match_id)
-- Sensors go wrong more often than they come right, so a near tie goes to the record's start.
qualify
    row_number() over (
        partition by match_id
        order by
            round(
                abs(ends.ratio)
                + abs(ends.ratio - coalesce(peer_ratio, 0))
                - if(date = first_date, {{ threshold("sensor.start_preference") }}, 0),
                6
            ),
            date
    )
    = 1
