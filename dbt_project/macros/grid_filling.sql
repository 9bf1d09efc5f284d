{#
    One round of filling: `holes_<n>` from `holes_<n - 1>`, first in space and then in time.
    A slot's number moves by 1 to the east, 2^18 to the north and 2^36 to the next image.
    The first round asks for neighbours on more sides, so that the better-placed method goes first.
#}
{% macro fill_round(n) %}
    {% set known %}
        select slot, k, date from good
        {% for m in range(1, n) %} union all select slot, k, date from in_space_{{ m }} union all select slot, k, date from in_time_{{ m }} {% endfor %}
    {% endset %}
    {% set is_on = n ~ " <= " ~ setting("grid.fill_rounds") %}
    in_space_{{ n }} as materialized(
        select asked.slot, asked.date, sum(k * weight) / sum(weight) as k
        from ({{ known }}) as known
        inner join
            (
                select slot, date, slot + shift as neighbour, weight
                from holes_{{ n - 1 }}
                cross join around
                where {{ is_on }}
            ) as asked
            on known.slot = asked.neighbour
        group by all
        having count(*) >= {{ 4 if n == 1 else 1 }}
    ),
    open_{{ n }} as materialized(from holes_{{ n - 1 }} anti join in_space_{{ n }} using (slot)),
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
                from
                    (
                        {{ known }}
                        union all
                        select slot, k, date
                        from in_space_{{ n }}
                    ) as known
                inner join
                    (
                        select slot, date, lag, slot + lag * (1::bigint << 36) as neighbour
                        from
                            (
                                select *, unnest(range(- reach, reach + 1)) as lag
                                from open_{{ n }}
                                where reach > 0 and {{ is_on }}
                            )
                        where lag != 0
                    ) as asked
                    on known.slot = asked.neighbour
                    and known.date = asked.date
                group by all
            )
        where
            n_before + n_after is not null
            {% if n > 1 %} or least(n_before, n_after) = 1 {% endif %}
    ),
    holes_{{ n }} as materialized(from open_{{ n }} anti join in_time_{{ n }} using (slot))
{% endmacro %}
