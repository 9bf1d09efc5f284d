with
    corrections as (
        select
            {{ is_among(ref("series")) }} as has_its_series,
            method is null
            or (site_id, product || '_corrected', variable) in (
                select (site_id, product, variable) from {{ ref("series") }}
            ) as a_method_makes_a_series
        from {{ ref("corrections") }}
    ),
    correction_fits as (
        select {{ is_among(ref("series")) }} as has_its_series from {{ ref("correction_fits") }}
    ),
    correction_coefficients as (
        select term is not null as each_has_a_term from {{ ref("correction_coefficients") }}
    ),
    correction_scores as (
        select {{ errors_are_ordered() }} as errors_are_ordered from {{ ref("correction_scores") }}
    ),
    correction_pools as (
        select not has_won or rmse_w_m2 < raw_rmse_w_m2 as a_winner_has_less_error
        from {{ ref("correction_pools") }}
    ),
    correction_effects as (
        select
            {{ is_near("absolute_mbe_change_pct", "abs(mbe_pct) - abs(raw_mbe_pct)") }}
            as change_is_after_minus_before
        from {{ ref("correction_effects") }}
    ),
    correction_summary as (
        select n_better + n_worse <= n_sites as counts_each_site_once
        from {{ ref("correction_summary") }}
    ),
    steps as (
        select
            *,
            lag(source_w_m2) over by_rank as last_source,
            lag(reference_w_m2) over by_rank as last_reference
        from {{ ref("quantile_tables") }}
        window
            by_rank as (
                partition by site_id, product, variable, reference, month order by probability
            )
    ),
    quantile_tables as (
        select
            {{ is_ascending(["last_source", "source_w_m2"]) }}
            and {{ is_ascending(["last_reference", "reference_w_m2"]) }} as quantiles_rise
        from steps
    )
    {{
        broken_rules(
            [
                "corrections",
                "correction_fits",
                "correction_coefficients",
                "correction_scores",
                "correction_pools",
                "correction_effects",
                "correction_summary",
                "quantile_tables",
            ]
        )
    }}
