models:
  - name: int_fill_neighbours
    description: >-
      One row per ground GHI series and other station near enough to fill its gaps, if filling is
      on.
    data_tests:
      - unique_key: {arguments: {columns: [series_id, neighbour_id]}}

  - name: int_derived_builds
    description: >-
      One row per site, with a key of all that its derived series are made from: its source series,
      the corrections chosen for it, and the neighbours that fill it.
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

  - name: int_derived_periods
    description: >-
      One row per day or month of a derived series that is not made of hours.

  - name: int_derived_hours
    description: >-
      One row per hour of each derived series: between zero and the physical limit, and zero at
      night.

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

  - name: int_derived_borrowed_days
    description: >-
      One row per day that a derived series lacks and another series at its site can stand in for.
    data_tests:
      - unique_key: {arguments: {columns: [series_id, date]}}

  - name: int_correction_inputs
    description: >-
      One row per usable daylight hour of each estimate that can be corrected, with what the fits
      read.

  - name: int_published_fits
    description: >-
      One row for the coast and one for inland, with the published coefficients as a fit's
      parameters.

  - name: int_default_fits
    description: >-
      One row per product and pool whose hours are corrected where there is no station.
    data_tests:
      - unique_key: {arguments: {columns: [product, is_coastal]}}
