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

  - name: int_fit_hours
    description: >-
      One row per hour that a correction may learn from or read.

  - name: int_corrected_hours
    description: >-
      One row per hour of each estimate whose GHI is corrected by the hour.

  - name: int_fused_hours
    description: >-
      One row per hour of fused GHI: the joint fit's, or else the best corrected product's.

  - name: int_component_hours
    description: >-
      One row per hour of corrected or fused DNI and DHI, closed against that product's GHI.

  - name: int_component_days
    description: >-
      One row per day of DNI and DHI of each corrected estimate that comes by the day.

  - name: int_rescaled_hours
    description: >-
      One row per hour of each series that is calibrated, mapped or merged, or scaled by a ratio for
      its day or month.

  - name: int_splits
    description: >-
      One row per corrected or fused product whose hours have DNI or DHI, with the method that
      splits its GHI.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product]}}

  - name: int_adapted_series
    description: >-
      One row per corrected or fused series, with what it starts from and how it is made.
    data_tests:
      - unique_key: {arguments: {columns: [series_id]}}

  - name: int_adapted_scores
    description: >-
      One row per estimate or fusion, variable, reference, method and kind of holdout, with its sums
      of errors.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product, variable, reference, method, holdout]}}

  - name: int_adapted_errors
    description: >-
      One row per corrected or fused series, with the standard error of its long-term mean and its
      held-out RMSE. `full_year_sigma_pct` is what a campaign of a whole year would leave.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product, variable]}}

  - name: int_published_fits
    description: >-
      One row for the coast and one for inland, with the published coefficients as a fit's
      parameters.

  - name: int_default_fits
    description: >-
      One row per product and pool whose hours are corrected where there is no station.
    data_tests:
      - unique_key: {arguments: {columns: [product, is_coastal]}}
