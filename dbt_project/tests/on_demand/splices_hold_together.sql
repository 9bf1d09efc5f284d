with
    splices as (
        select {{ is_ascending(["abs(mbe_w_m2)", "rmse_w_m2"]) }} as errors_are_ordered
        from {{ ref("splices") }}
    ),
    splice_values as (
        select
            {{ is_near("value_w_m2", "coalesce(reference_w_m2, mapped_w_m2)") }}
            as the_reference_comes_first,
            {{ is_among(ref("splices"), "splice, site_id, variable") }} as has_its_splice
        from {{ ref("splice_values") }}
    ),
    splice_scores as (
        select {{ errors_are_ordered() }} as errors_are_ordered from {{ ref("splice_scores") }}
    ),
    splice_ground_scores as (
        select {{ errors_are_ordered() }} as errors_are_ordered
        from {{ ref("splice_ground_scores") }}
    ),
    grid_splice_scores as (
        select {{ errors_are_ordered() }} as errors_are_ordered from {{ ref("grid_splice_scores") }}
    ),
    grid_splice_values as (
        select
            {{ is_near("value_w_m2", "coalesce(reference_w_m2, mapped_w_m2)") }}
            as the_reference_comes_first
        from {{ ref("grid_splice_values") }}
    ),
    splice_anomalies as (
        select {{ is_near("avg(merged_anomaly_w_m2)", 0) }} as departures_cancel
        from {{ ref("splice_anomalies") }}
        group by splice, site_id, variable
    ),
    splice_summary as (
        select {{ is_ascending(["abs(mbe_w_m2)", "rmse_w_m2"]) }} as errors_are_ordered
        from {{ ref("splice_summary") }}
    )
    {{
        broken_rules(
            [
                "splices",
                "splice_values",
                "splice_scores",
                "splice_ground_scores",
                "grid_splice_scores",
                "grid_splice_values",
                "splice_anomalies",
                "splice_summary",
            ]
        )
    }}
