models:
  - name: int_splice_plans
    description: >-
      One row per splice, site and variable that has both products, at the coarser of their
      resolutions. Two that would build the same series stop the build.
    data_tests:
      - unique_key: {arguments: {columns: [plan_id]}}

  - name: int_splice_pairs
    description: >-
      One row per splice and period that either record has.

  - name: int_splice_fits
    description: >-
      One row per splice, calendar month, method and year that the fit left out; -1 for the fit on
      all training years. A month with thin data learns from all months.
