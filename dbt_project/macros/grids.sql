{# Why a cell's value cannot be right, if so. Its sun must be in scope; `source_toa` is the file's. #}
{% macro cell_fault() -%}
    {% set clearness = setting("grid.clearness") %}
    {% set pixels = setting("grid.pixel_clearness") %}
    {% set slack = setting("grid.slack_w_m2") %}
    case
        when ghi is null
        then 'missing'
        when
            ghi > {{ clearness }} [2] * toa_w_m2 + {{ slack }} * if(toa_w_m2 < 100, 2, 1)
            or toa > 1.1 * normal_w_m2
        then 'too_high'
        when
            ghi < -{{ slack }} / 10
            or (toa_w_m2 > 100 and ghi < {{ clearness }} [1] * toa_w_m2)
            or least(dhi, toa) < -{{ slack }}
        then 'too_low'
        when dhi > ghi + 1
        then 'diffuse_above_total'
        when
            least(clear_pixels, cloudy_pixels) < 0
            or toa_w_m2 > 280
            and (
                clear_pixels + cloudy_pixels = 0
                or (cloudy_pixels = 0 and ghi < {{ pixels }} [1] * toa_w_m2)
                or (clear_pixels = 0 and ghi > {{ pixels }} [2] * toa_w_m2)
            )
        then 'pixel_counts'
    end
{%- endmacro %}

{% macro cell_offset_s(stated=none) -%}
    (
        coalesce({{ stated or setting("grid.utc_offset_h") }}, floor(lon_e4 / 150000 + 0.5)) * 3600
    )::integer
{%- endmacro %}

{% macro cell_terms() -%} {{ place_terms("lat_e4 / 1e4", "lon_e4 / 1e4") }} {%- endmacro %}

{# The interval whose sun a stamp takes: a day or month starts at local midnight. #}
{% macro grid_interval() -%}
    if(
        resolution = 'sample',
        stamp,
        {{ utc_time("stamp") }} + to_days(if(resolution = 'month', 14, 0))
    ) as start_utc,
    if(resolution = 'sample', if(is_snapshot, 0, step_s), 86400) as length_s
{%- endmacro %}

{#
    One round of filling: `holes_<n>` from `holes_<n - 1>`, first in time and then in space.
    A slot's number moves by 1 to the east, 2^18 to the north and 2^36 to the next image.
    The first round asks for more neighbours, so that the better-placed method goes first.
#}
{% macro fill_round(n) %}
    {% set known %}
        select slot, k, date from good
        {% for m in range(1, n) %} union all select slot, k, date from in_time_{{ m }} union all select slot, k, date from in_space_{{ m }} {% endfor %}
    {% endset %}
    {% set is_on = n ~ " <= " ~ setting("grid.fill_rounds") %}
    in_time_{{ n }} as materialized(
        select
            slot,
            date,
            coalesce(
                (k_before * n_after + k_after * n_before) / (n_before + n_after), k_before, k_after
            ) as k
        from
            (
                select
                    asked.slot,
                    asked.date,
                    arg_max(k, lag) filter (lag < 0) as k_before,
                    - max(lag) filter (lag < 0) as n_before,
                    arg_min(k, lag) filter (lag > 0) as k_after,
                    min(lag) filter (lag > 0) as n_after
                from ({{ known }}) as known
                inner join
                    (
                        select slot, date, lag, slot + lag * (1::bigint << 36) as neighbour
                        from
                            (
                                select *, unnest(range(- reach, reach + 1)) as lag
                                from holes_{{ n - 1 }}
                                where reach > 0 and {{ is_on }}
                            )
                    ) as asked
                    on known.slot = asked.neighbour
                    and known.date = asked.date
                group by all
            )
        where
            n_before + n_after is not null
            {% if n > 1 %} or least(n_before, n_after) = 1 {% endif %}
    ),
    open_{{ n }} as materialized(
        select * from holes_{{ n - 1 }} anti join in_time_{{ n }} using (slot)
    ),
    in_space_{{ n }} as materialized(
        select asked.slot, asked.date, sum(k * weight) / sum(weight) as k
        from
            (
                {{ known }}
                union all
                select slot, k, date
                from in_time_{{ n }}
            ) as known
        inner join
            (
                select slot, date, slot + shift as neighbour, weight
                from open_{{ n }}
                cross join around
                where {{ is_on }}
            ) as asked
            on known.slot = asked.neighbour
        group by all
        having count(*) >= {{ 3 if n == 1 else 1 }}
    ),
    holes_{{ n }} as materialized(
        select * from open_{{ n }} anti join in_space_{{ n }} using (slot)
    )
{% endmacro %}
