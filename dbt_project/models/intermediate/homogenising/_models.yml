models:
  - name: int_compared_series
    description: >-
      One row per source series with three years of months, which can therefore judge another's
      breaks.
    data_tests:
      - unique_key: {arguments: {columns: [series_id]}}

  - name: int_compared_months
    description: >-
      One row per month of each compared series that is bright enough for a ratio.

  - name: int_break_references
    description: >-
      One row per series and reference that its breaks are sought against. A satellite or model at
      other sites is a reference of the same product only where that has no independent one.
    data_tests:
      - unique_key: {arguments: {columns: [series_id, reference_id]}}

  - name: int_reference_breaks
    description: >-
      One row per break of a long record that its references show, with the evidence that it is the
      record's own.
    data_tests:
      - unique_key: {arguments: {columns: [series_id, date]}}

  - name: int_homogenised_series
    description: >-
      One row per series with an adjusted break, shaped as a branch of `int_derived_series`.

  - name: int_homogenised_months
    description: >-
      One row per month of each series with an adjusted break, with the ratio that brings it to the
      level of the series' latest years.

  - name: int_shared_shifts
    description: >-
      One row per step in a series' own anomalies that most of its independent references take too.
    data_tests:
      - unique_key: {arguments: {columns: [series_id]}}

  - name: int_shared_station_steps
    description: >-
      One row per station whose step is climate, and so no fault of it.
    data_tests:
      - unique_key: {arguments: {columns: [series_id]}}

  - name: int_witness_months
    description: >-
      One row per series, independent reference and month, with the reference's own steps taken out.
