{# Deletes the partitions whose key has changed, and builds them again in batches. #}
{% materialization by_partition, adapter = "duckdb" %}
    {% set meta = config.get("meta") %}
    {% set is_ours = "model = '" ~ this.identifier ~ "'" %}
    {% set plan %}
        {% if not load_cached_relation(this) %}
            delete from internal.partitions where {{ is_ours }};
        {% elif should_full_refresh() %}
            -- What is new came from a worker, within this same refresh.
            delete from internal.partitions where {{ is_ours }} and not is_new;
        {% endif %}
        create or replace temporary table stale as
        select
            partition_id,
            build_key,
            dense_rank() over (order by divide(n_before, {{ setting("engine.batch_rows") }})) as batch
        from (
            select *, (sum(n_rows) over (order by partition_id) - n_rows)::bigint as n_before
            from internal.{{ meta["keys"] }}
            anti join (from internal.partitions where {{ is_ours }}) using (partition_id, build_key)
            -- A worker builds only the partitions that it was given.
            where partition_id in (from internal.assigned) or not exists (from internal.assigned)
        );
        delete from internal.partitions
        where {{ is_ours }} and (partition_id, build_key) not in (
            select (partition_id, build_key) from internal.{{ meta["keys"] }}
        );
        select
            (select coalesce(max(batch), 0) from stale),
            (select count(*) from internal.partitions where {{ is_ours }})
    {% endset %}
    {% set n_batches, n_kept = run_query(plan).rows[0] %}
    {% call statement("main") %}
        {% if n_kept %}
            delete from {{ this }}
            where {{ meta["partition_column"] }} not in (
                select partition_id from internal.partitions where {{ is_ours }}
            );
        {% endif %}
        {% for batch in range(1, [n_batches | int, 0 if n_kept else 1] | max + 1) %}
            set variable batch = (select coalesce(list(partition_id), []) from stale where batch = {{ batch }});
            {% if loop.first and not n_kept %} create or replace table {{ this }} as
            {% else %} insert into {{ this }}
            {% endif %}
            {{ compiled_code }}
            ;
        {% endfor %}
        reset variable batch;
        insert into internal.partitions
        select '{{ this.identifier }}', partition_id, build_key, true from stale
    {% endcall %}
    {{ run_hooks(post_hooks) }}
    {% do adapter.commit() %}
    {{ return({"relations": [this.incorporate(type="table")]}) }}
{% endmaterialization %}
