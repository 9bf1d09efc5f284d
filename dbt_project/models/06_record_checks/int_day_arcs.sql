-- One row per GHI stream and cloudless day that lacks its dawn or dusk, with how far the top of its
-- arc lies from solar noon. Such a day is nearly a cosine of the time, whichever hours are there.
{{ config(materialized="replaced_view", access="private") }}
with
    days as (
        select stream_id, date, noon_min, step_s, length_s, utc_offset_s
        from {{ in_batch(ref("int_day_sums")) }}
        inner join {{ ref("int_streams") }} using (stream_id)
        where variable = 'ghi' and step_s <= 3600 and has_middle is not true
    ),
    samples as (
        select
            stream_id,
            date,
            noon_min,
            step_s,
            value_w_m2 as v,
            cos({{ clock_angle() }}) as c,
            sin({{ clock_angle() }}) as s
        from {{ in_batch(ref("int_samples_tested"), "site_key") }}
        inner join days using (stream_id, date)
        where value_w_m2 > {{ threshold("arc.least_w_m2") }} and failed & {{ disowned_bits() }} = 0
    ),
    moments as (
        select
            stream_id,
            date,
            noon_min,
            count(*) as n,
            avg(v) as mean_w_m2,
            {% for pair in ["vv", "vc", "vs", "cc", "cs", "ss"] %}
                covar_pop({{ pair[0] }}, {{ pair[1] }}) as {{ pair }},
            {% endfor %}
            -- The least-squares weights of the cosine and the sine.
            (vc * ss - vs * cs) / (cc * ss - cs ^ 2) as of_cos,
            (vs * cc - vc * cs) / (cc * ss - cs ^ 2) as of_sin
        from samples
        group by stream_id, date, noon_min, step_s
        having n * step_s >= 3600 * {{ threshold("arc.fewest_hours") }}
    )
select
    stream_id,
    date,
    {{ within_half_a_day("atan2(of_sin, of_cos) * 720 / pi() - noon_min") }} as offset_min
from moments
where
    vv > 0
    and (vv - of_cos * vc - of_sin * vs) * n / (n - 3)
    < ({{ threshold("arc.most_scatter") }} * mean_w_m2) ^ 2
