{#
    Marks a model as built a batch of partitions at a time, and only where the key has changed.
    `keys`, the model's first ref, has (partition_id, build_key, n_rows). A model that `reads` no
    hours, but "days" at the finest, takes larger batches.
#}
{% macro partitioned_by(keys, reads="hours") %}
    {{ config(materialized="by_partition", meta={"reads": reads}) }}
-- Partitioned by {{ keys }}.
{% endmacro %}

{# True for the rows of the batch in hand; outside a build, for all. #}
{% macro is_in_batch(column="site_id") -%}
    {% if column == "site_key" %}
        -- The range lets DuckDB pass over most of a large table.
        site_key between coalesce(getvariable('first_key')::ubigint, 0) and coalesce(
            getvariable('last_key')::ubigint, 18446744073709551615::ubigint
        )
        and (
            getvariable('is_whole_range') is not false
            or site_key in (select hash(unnest(getvariable('batch')::varchar[])))
        )
    {% else %}
        (
            getvariable('batch') is null
            or {{ column }} in (select unnest(getvariable('batch')::varchar[]))
        )
    {% endif %}
{%- endmacro %}

{% macro in_batch(relation, column="site_id") -%}
    (select * from {{ relation }} where {{ is_in_batch(column) }})
{%- endmacro %}

{# A partitioned table's rows that this refresh built; all its rows in any other run of dbt. #}
{% macro just_built(relation, column="site_id") -%}
    (
        select *
        from {{ relation }}
        {% if execute and var("only_new", false) %}
            where
                {{ column }} in (
                    select {{ "hash(partition_id)" if column == "site_key" else "partition_id" }}
                    from internal.partitions
                    where model = '{{ relation.identifier }}' and is_new
                )
        {% endif %}
    )
{%- endmacro %}
