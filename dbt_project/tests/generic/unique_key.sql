{# Fails for each key that repeats. A large table names its `partition` column, to be spared. #}
{% test unique_key(model, columns, partition=none) %}
    select hash({{ columns | join(", ") }}) as key
    from {{ just_built(model, partition) if partition else model }}
    group by key
    having count(*) > 1
{% endtest %}
