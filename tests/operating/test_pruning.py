"""Which of dbt's macros a refresh keeps."""

from types import SimpleNamespace

from sunhouse.flows.dbt.pruning import drop_unused_macros

MACROS = {
    "materialization_seed_default": "{{ load_rows() }}",
    "materialization_snapshot_default": "{{ merge_snapshot() }}",
    "merge_snapshot": "",
    "load_rows": "{{ adapter.dispatch('load_rows')() }}",
    "duckdb__load_rows": "{{ quoted() }}",
    "quoted": "",
    "named_by_a_node": "",
    "default__list_schemas": "",
}


def test_a_macro_stays_if_a_node_or_dbt_can_reach_it():
    macros = {
        name: SimpleNamespace(name=name, unique_id=name, macro_sql=sql, package_name="dbt")
        for name, sql in MACROS.items()
    }
    seed = SimpleNamespace(
        config=SimpleNamespace(materialized="seed"), raw_code="{{ named_by_a_node() }}"
    )
    drop_unused_macros(SimpleNamespace(macros=macros, nodes={"seed": seed}))
    assert set(MACROS) - set(macros) == {"materialization_snapshot_default", "merge_snapshot"}
