models:
  - name: int_records
    description: >-
      One row per series that could be a best estimate, with its length, its annual totals, where
      its level comes from and what speaks against it.

  - name: int_ground_checks
    description: >-
      One row per estimate that a sound station has judged, with its held-out error if fitted.

  - name: int_best_series
    description: >-
      One row per site and variable: the series that ranks first, with what the ranking read.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, variable]}}
