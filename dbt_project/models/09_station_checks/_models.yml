models:
  - name: shading
    description: >-
      One row per ground GHI series and patch of sky (15 degrees of azimuth by 5 of elevation) that
      stays dark on clear days, against the brightest patch at that height.
    config: {schema: main, tags: [needs_samples]}
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product, azimuth_deg, elevation_deg]}}

  - name: int_station_defects
    description: >-
      One row per ground GHI series and fault of its whole record that its own site shows.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product, fault]}}

  - name: int_clear_days
    description: >-
      One row per match of GHI or DNI and clear day, with the logs of the ground's ratio to the
      estimate and to the clear sky.

  - name: int_sensor_spans
    description: >-
      One row per match and span over which the ground's clear-day ratio to the estimate is level or
      drifts steadily.
    config: {tags: [needs_pairs]}
    data_tests:
      - unique_key: {arguments: {columns: [match_id, from_date]}}

  - name: int_sensor_levels
    description: >-
      One row per ground series that has clear days, with the estimate that judges it best, the
      level at which it is sound, and its peers.
    config: {tags: [needs_pairs]}
    data_tests:
      - unique_key: {arguments: {columns: [series_id]}}

  - name: int_sensor_departures
    description: >-
      One row per ground series and run of spans in which it leaves its sound level by enough to
      report, while the clear sky bears that out.

  - name: int_compared_series
    description: >-
      One row per source series with three years of months, which can therefore judge another's
      breaks.
    config: {tags: [needs_long_records]}
    data_tests:
      - unique_key: {arguments: {columns: [series_id]}}

  - name: int_compared_months
    description: One row per month of each compared series that is bright enough for a ratio.
    config: {tags: [needs_long_records]}

  - name: int_break_references
    description: >-
      One row per series and reference that its breaks are sought against. A satellite or model at
      other sites is a reference of the same product only where that has no independent one.
    config: {tags: [needs_long_records]}
    data_tests:
      - unique_key: {arguments: {columns: [series_id, reference_id]}}

  - name: int_reference_breaks
    description: >-
      One row per break of a long record that its references show, with the evidence that it is the
      record's own.
    config: {tags: [needs_long_records]}
    data_tests:
      - unique_key: {arguments: {columns: [series_id, date]}}

  - name: int_homogenised_months
    description: >-
      One row per month of each series with an adjusted break, with the ratio that brings it to the
      level of the series' latest years.
    config: {tags: [needs_long_records]}

  - name: int_witness_months
    description: >-
      One row per series, independent reference and month, with the reference's own steps taken out.
    config: {tags: [needs_long_records]}

  - name: int_station_steps
    description: >-
      One row per ground GHI series with a step in its level that no estimate at its site shares.
    config: {tags: [needs_samples, needs_years]}
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product]}}

  - name: int_shared_station_steps
    description: One row per station whose step is climate, and so no fault of it.
    config: {tags: [needs_long_records]}
    data_tests:
      - unique_key: {arguments: {columns: [series_id]}}

  - name: station_faults
    description: >-
      One row per ground product whose GHI has a fault that QC cannot cut out. It stays out of
      roll-ups and the coast's fit, and corrects and calibrates only by its sound periods.
    config: {schema: main}
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product]}}

  - name: sensor_faults
    description: >-
      One row per ground series and period in which its level is wrong: a step, a drift or a wrong
      scale, found on clear days against an estimate, the clear sky and other stations.
    config: {schema: main, tags: [needs_pairs]}
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product, variable, kind, from_date]}}

  - name: clock_offsets
    description: >-
      One row per period in which a series' stamps are off the sun. Positive means late. Nothing is
      shifted.
    config: {schema: main, tags: [needs_samples]}
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product, variable, from_date]}}

  - name: unit_suspects
    description: >-
      One row per GHI series whose brightest days are far from the clear sky, with the unit that
      would explain it.
    config: {schema: main, tags: [needs_samples]}
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product, variable]}}

  - name: int_faulty_days
    description: One row per ground series and day on which its sensor is wrong.
    config: {tags: [needs_pairs]}
    data_tests:
      - unique_key: {arguments: {columns: [series_id, date]}}
