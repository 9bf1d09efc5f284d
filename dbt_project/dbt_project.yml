name: sunhouse
profile: sunhouse
seed-paths: ["../seeds"]

flags:
  send_anonymous_usage_stats: false
  use_colors: false

seeds:
  +schema: internal

data_tests:
  sunhouse:
    on_demand: {+tags: on_demand}

# A refresh skips what is tagged `needs_<kind>` where the workspace has no input of that kind.
models:
  sunhouse:
    +materialized: table
    staging:
      +materialized: replaced_table
      +group: sunhouse
      +schema: internal
      stg_grid_segments: {+tags: needs_grids}
      stg_splices: {+tags: needs_splices}
    intermediate:
      +materialized: replaced_table
      +group: sunhouse
      +schema: internal
      airports: {+tags: needs_airports}
      alignment: {+tags: needs_samples}
      calibration: {+tags: needs_calibration}
      checks: {+tags: needs_samples}
      climate:
        int_anomalies: {+tags: needs_years}
        int_level_breaks: {+tags: needs_years}
      corrections:
        +tags: needs_fits
        int_fusions: {+tags: needs_fusion}
      derived:
        int_adapted_errors: {+tags: needs_derived}
        int_adapted_scores: {+tags: needs_fits}
        int_adapted_series: {+tags: needs_derived}
        int_adjusted_periods: {+tags: needs_derived}
        int_component_days: {+tags: [needs_derived, needs_components]}
        int_component_hours: {+tags: [needs_derived, needs_components]}
        int_corrected_hours: {+tags: needs_derived}
        int_derived_borrowed_days: {+tags: needs_derived}
        int_derived_days: {+tags: needs_derived}
        int_derived_hours: {+tags: needs_derived}
        int_derived_months: {+tags: needs_derived}
        int_derived_periods: {+tags: needs_derived}
        int_derived_series: {+tags: needs_derived}
        int_fill_neighbours: {+tags: needs_filling}
        int_filled_days: {+tags: needs_filling}
        int_fit_hours: {+tags: needs_derived}
        int_fused_hours: {+tags: [needs_fits, needs_fusion]}
        int_rescaled_hours: {+tags: needs_derived}
        int_splits: {+tags: [needs_derived, needs_components]}
      grid_splices: {+tags: [needs_grids, needs_splices]}
      grids: {+tags: needs_grids}
      homogenising: {+tags: needs_long_records}
      quality: {+tags: needs_samples}
      sensors: {+tags: needs_pairs}
      sites:
        int_clear_hours: {+tags: needs_clear_sky}
      source:
        int_station_steps: {+tags: [needs_samples, needs_years]}
      splices: {+tags: needs_splices}
      validation: {+tags: needs_pairs}
      weather: {+tags: needs_hourly_weather}
    marts:
      +materialized: replaced_table
      +group: sunhouse
      airports:
        +tags: needs_airports
        airport_calibrations: {+tags: needs_calibration}
      checks: {+tags: needs_samples}
      climate:
        precipitation_trends: {+tags: needs_weather}
        regions: {+tags: needs_years}
        trend_coherence: {+tags: needs_years}
        trends: {+tags: needs_years}
      core:
        daily_weather: {+tags: needs_weather}
      corrections:
        correction_coefficients: {+tags: needs_fits}
        correction_effects: {+tags: [needs_derived, needs_pairs]}
        correction_fits: {+tags: needs_fits}
        correction_pools: {+tags: needs_fits}
        correction_scores: {+tags: needs_derived}
        correction_summary: {+tags: [needs_derived, needs_pairs]}
        quantile_tables: {+tags: needs_derived}
      grids: {+tags: needs_grids}
      splices:
        +tags: needs_splices
        grid_splice_scores: {+tags: needs_grids}
        grid_splice_values: {+tags: needs_grids}
      validation:
        clear_sky_by_season: {+tags: needs_pairs}
        clear_sky_comparison: {+tags: needs_pairs}
        coast_decay: {+tags: needs_pairs}
        coast_profile: {+tags: needs_pairs}
        error_by_hour_month: {+tags: needs_pairs}
        error_surface: {+tags: needs_pairs}
        sensor_faults: {+tags: needs_pairs}
        sky_cover_by_hour_month: {+tags: needs_airports}
        validation: {+tags: needs_pairs}
        validation_rollups: {+tags: needs_pairs}
      weather: {+tags: needs_hourly_weather}
