models:
  - name: int_fill_neighbours
    description: >-
      One row per ground GHI series and other station near enough to fill its gaps, if filling is
      on.
    data_tests:
      - unique_key: {arguments: {columns: [series_id, neighbour_id]}}

  - name: int_derived_builds
    description: >-
      One row per site, with a key that changes whenever anything that its derived series depend on
      does: its own data, the correction chosen for it, or a neighbour that fills it.
    data_tests:
      - unique_key: {arguments: {columns: [partition_id]}}

  - name: int_derived_series
    description: >-
      One row per series that is fitted on source series. `source_id` is the series that it starts
      from.
    data_tests:
      - unique_key: {arguments: {columns: [series_id]}}

  - name: int_adjusted_periods
    description: >-
      One row per day or month of each series that is corrected or mapped at that resolution. Finer
      values are scaled by `ratio`.
    data_tests:
      - unique_key: {arguments: {columns: [series_id, date]}}

  - name: int_filled_days
    description: >-
      One row per day of each filled series. A missing day within the record takes the mean of what
      well-correlated neighbours predict for its clearness.
    data_tests:
      - unique_key: {arguments: {columns: [series_id, date]}}

  - name: int_derived_periods
    description: >-
      One row per day or month of a derived series that is not made of hours.
    data_tests:
      - unique_key: {arguments: {columns: [series_id, resolution, date]}}

  - name: int_derived_hours
    description: >-
      One row per hour of each derived series: between zero and the physical limit, and zero at
      night.
    data_tests:
      - unique_key: {arguments: {columns: [series_id, start_utc]}}

  - name: int_derived_days
    description: >-
      One row per day of each derived series that has any value.
    data_tests:
      - unique_key: {arguments: {columns: [series_id, date]}}

  - name: int_derived_months
    description: >-
      One row per month of each derived series that has any value.
    data_tests:
      - unique_key: {arguments: {columns: [series_id, date]}}

  - name: int_derived_matches
    description: >-
      One row per derived estimate and the ground series that it is validated against.
    data_tests:
      - unique_key: {arguments: {columns: [match_id]}}

  - name: int_derived_pairs
    description: >-
      One row per match of a derived series and hour that counts.
    data_tests:
      - unique_key: {arguments: {columns: [match_id, start_utc]}}

  - name: int_derived_scores
    description: >-
      The rows of `validation` for derived series, which this model adds to that table.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product, variable, reference, reference_site_id, resolution, subset]}}

  - name: int_derived_hour_errors
    description: >-
      One row per match of a derived series, calendar month and local clock hour, with sums of
      errors.
    data_tests:
      - unique_key: {arguments: {columns: [match_id, month, hour]}}

  - name: int_derived_borrowed_days
    description: >-
      One row per day that a derived series lacks and another series at its site can stand in for.
    data_tests:
      - unique_key: {arguments: {columns: [series_id, date]}}
