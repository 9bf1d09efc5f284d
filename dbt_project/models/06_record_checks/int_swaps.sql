-- One row per period in which two of a product's GHI, DNI and DHI hold each other's values.
{{ partitioned_by(ref("int_site_builds"), reads="days") }}
with
    series as (
        select *
        from {{ in_batch(ref("int_sampled_series")) }}
        qualify bool_or(variable = 'dhi') over (partition by site_id, product)
    ),
    days as (
        select
            site_id,
            product,
            date,
            {% for name in ["ghi", "dni", "dhi"] %}
                max(value_w_m2) filter (levels.variable = '{{ name }}') as {{ name }},
            {% endfor %}
            -- The mean cosine of the zenith, weighted as the beam is, towards noon.
            max(1.12 * toa_w_m2 / (1366 * daylight_share)) as mu
        from {{ ref("int_day_levels") }} as levels
        inner join series using (site_id, series_id)
        anti join {{ ref("int_misplaced_sites") }} using (site_id)
        where {{ is_in_batch() }} and k is not null
        group by site_id, product, date
        -- A dead or misscaled sensor is no swap.
        having
            ghi + dhi is not null
            and greatest(ghi, dhi) > 0.1 * max(clear_sky_w_m2)
            and (
                dni is not null
                or (ghi > 0.04 * max(clear_sky_w_m2) and dhi < 1.3 * max(clear_sky_w_m2))
            )
    ),
    -- How far from closing the day is, as given and with each pair exchanged.
    errors as (
        select
            *,
            coalesce(abs(ghi - dhi - mu * dni), greatest(dhi - ghi, 0))
            / greatest(ghi, dhi) as given_error,
            unnest([['ghi', 'dhi'], ['dni', 'dhi'], ['ghi', 'dni']]) as pair,
            unnest(
                [
                    coalesce(abs(dhi - ghi - mu * dni), greatest(ghi - dhi, 0)),
                    abs(ghi - dni - mu * dhi),
                    abs(dni - dhi - mu * ghi)
                ]
            )
            / greatest(ghi, dhi) as error
        from days
    ),
    votes as (
        select
            *,
            error < given_error as is_for,
            given_error > 0.2 and error < least(0.15, given_error / 3) as is_plain
        from errors
        where error < least(0.2, given_error - 0.03) or error > given_error + 0.06
    ),
    runs as (
        select
            *,
            row_number() over (partition by site_id, product, pair order by date) as n,
            count(*) over (partition by site_id, product, pair) as n_votes,
            n - row_number() over (partition by site_id, product, pair, is_for order by date) as run
        from votes
    ),
    periods as (
        select
            site_id,
            product,
            pair,
            min(date) as from_date,
            max(date) as to_date,
            min(n) = 1 as is_from_start,
            max(n) = max(n_votes) as is_to_end,
            count(*) as n_days,
            sum(given_error - error) as gain
        from runs
        where is_for
        group by site_id, product, pair, run
        having count(*) filter (is_plain) >= greatest(3, n_days / 3)
    )
-- A day can close under two exchanges; the one that mends more is taken.
select own.* exclude (gain)
from periods as own
anti join
    periods as rival
    on own.site_id = rival.site_id
    and own.product = rival.product
    and own.from_date <= rival.to_date
    and rival.from_date <= own.to_date
    and (rival.gain, rival.pair) > (own.gain, own.pair)
