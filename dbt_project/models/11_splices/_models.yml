models:
  - name: int_splice_plans
    description: >-
      One row per splice, site and variable that has both products, at the coarser of their
      resolutions. Two that would build the same series stop the build.
    config: {tags: [needs_splices]}
    data_tests:
      - unique_key: {arguments: {columns: [plan_id]}}

  - name: int_splice_pairs
    description: One row per splice and period that either record has.
    config: {tags: [needs_splices]}

  - name: int_splice_fits
    description: >-
      One row per splice, calendar month, method and year that the fit left out; -1 for the fit on
      all training years. A month with thin data learns from all months.
    config: {tags: [needs_splices]}

  - name: splice_scores
    description: >-
      One row per splice, site, variable, method and kind of holdout, against the reference record.
      `year` leaves each training year out in turn; `outside` is the overlap beyond the training
      period; `none` is in-sample.
    config: {schema: main, tags: [needs_splices]}
    data_tests:
      - unique_key: {arguments: {columns: [splice, site_id, variable, method, holdout]}}

  - name: splice_values
    description: >-
      One row per splice and period of the merged record, naming where its value comes from.
    config: {schema: main, tags: [needs_splices]}
    data_tests:
      - unique_key: {arguments: {columns: [splice, site_id, variable, start_local]}}
