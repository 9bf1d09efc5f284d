models:
  - name: int_series
    description: >-
      One row per series of either stage.
    data_tests:
      - unique_key: {arguments: {columns: [series_id]}}

  - name: int_hours
    description: >-
      One row per hour of each series of either stage.
    data_tests:
      - unique_key: {arguments: {columns: [series_id, start_utc]}}

  - name: int_days
    description: >-
      One row per day of each series of either stage.
    data_tests:
      - unique_key: {arguments: {columns: [series_id, date]}}

  - name: int_months
    description: >-
      One row per month of each series of either stage.
    data_tests:
      - unique_key: {arguments: {columns: [series_id, date]}}

  - name: int_matches
    description: >-
      One row per match of either stage.
    data_tests:
      - unique_key: {arguments: {columns: [match_id]}}

  - name: int_scores
    description: >-
      The whole of `validation`, once the rows of derived series are in it.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product, variable, reference, reference_site_id, resolution, subset]}}

  - name: int_whole_days
    description: >-
      One row per complete or borrowed day of each series: what statistics of days are taken over.
    data_tests:
      - unique_key: {arguments: {columns: [series_id, date]}}
