-- One row per stream and local day. This is the checks' one pass over the samples.
{{ partitioned_by(ref("int_site_builds"), reads="sums") }}
with
    streams as (
        select
            site_id,
            stream_id,
            utc_offset_s,
            length_s,
            variable = 'ghi' and not is_period as is_timed
        from {{ in_batch(ref("int_streams")) }}
        where variable in ('ghi', 'dni', 'dhi')
    ),
    samples as (
        select
            stream_id,
            date,
            is_night,
            if(failed & {{ disowned_bits() }} = 0, value_w_m2, null) as kept_w_m2,
            -- Capped at a twilight level, so that cloud hardly counts.
            if(is_timed and value_w_m2 > 3, least(value_w_m2, 30), null) as light,
            (divide(epoch_us(start_utc), 1000000) + divide(length_s, 2) + utc_offset_s)
            % 86400
            * (2 * pi() / 86400) as angle
        from {{ in_batch(ref("int_samples_tested"), "site_key") }}
        inner join streams using (stream_id)
    ),
    sums as (
        select
            stream_id,
            date,
            count(*)::integer as n_samples,
            count(kept_w_m2) filter (not is_night)::integer as n_sunlit,
            sum(kept_w_m2) as total,
            avg(kept_w_m2) filter (is_night) as night_w_m2,
            bit_xor(hash(kept_w_m2)) filter (kept_w_m2 > 0) as fingerprint,
            count(light)::integer as n_lit,
            (
                atan2(
                    sum(if(light is null, null, light * sin(angle))),
                    sum(if(light is null, null, light * cos(angle)))
                )
                * (720 / pi())
            )::float as middle_min
        from samples
        group by all
    )
select site_id, sums.*
from sums
inner join streams using (stream_id)
