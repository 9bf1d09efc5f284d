{#
    Marks a model as built a batch of partitions at a time, and only where the key has changed.
    `keys` is a model of (partition_id, build_key, n_rows).
#}
{% macro partitioned_by(keys) %}
    {% set column = "partition_id" if "grid" in keys else "site_id" %}
    {{
        config(
            materialized="by_partition",
            tags=[keys],
            meta={"keys": keys, "partition_column": column},
        )
    }}
-- depends_on: {{ ref(keys) }}
{% endmacro %}

{# True for the rows of the batch in hand; outside a build, for all. #}
{% macro is_in_batch(column="site_id") -%}
    (
        getvariable('batch') is null
        or {{ column }} in (select unnest(getvariable('batch')::varchar[]))
    )
{%- endmacro %}

{% macro in_batch(model, column="site_id") -%}
    (select * from {{ ref(model) }} where {{ is_in_batch(column) }})
{%- endmacro %}
