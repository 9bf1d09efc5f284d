{# Fails for each key that repeats. Of a partitioned model, a refresh reads only what it built. #}
{% test unique_key(model, columns) %}
    {% set node = graph.nodes.get("model.sunhouse." ~ model.identifier) if execute else none %}
    {% set partition = node.config.meta.get("partition_column") if node else none %}
    select hash({{ columns | join(", ") }}) as key
    from {{ model }}
    {% if partition and var("only_new", false) %}
        where
            {{ partition }} in (
                select partition_id
                from internal.partitions
                where model = '{{ model.identifier }}' and is_new
            )
    {% endif %}
    group by key
    having count(*) > 1
{% endtest %}
