models:
  - name: splice_scores
    description: >-
      One row per splice, site, variable, method and kind of holdout, against the reference record.
      `year` leaves each training year out in turn; `outside` is the overlap beyond the training
      period; `none` is in-sample.
    data_tests:
      - unique_key: {arguments: {columns: [splice, site_id, variable, method, holdout]}}

  - name: splice_values
    description: >-
      One row per splice and period of the merged record, naming where its value comes from.
    data_tests:
      - unique_key: {arguments: {columns: [splice, site_id, variable, start_local]}}

  - name: splice_anomalies
    description: >-
      One row per splice and year, with each record's complete year as a departure from the mean of
      the merged record.
    data_tests:
      - unique_key: {arguments: {columns: [splice, site_id, variable, year]}}

  - name: splice_ground_scores
    description: >-
      One row per splice, ground series and record (source, mapped, reference), scored on the
      periods that all three and the ground share.
    data_tests:
      - unique_key: {arguments: {columns: [splice, site_id, variable, reference, product]}}

  - name: splices
    description: >-
      One row per splice, site and variable: whether it could be fitted, its held-out gain, the
      step at the seam and the trend before and after, the drift of the bias, and which record is
      nearer the ground.
    data_tests:
      - unique_key: {arguments: {columns: [splice, site_id, variable]}}

  - name: splice_summary
    description: >-
      One row per splice and variable, with the held-out bias across sites and its spread, before
      and after.
    data_tests:
      - unique_key: {arguments: {columns: [splice, variable]}}

  - name: grid_splice_scores
    description: >-
      One row per splice of two grids, variable, cell, method (the splice's own, and `none`) and
      kind of holdout, against the reference. `year` leaves the training years out in turn, in at
      most five groups; `outside` is the overlap beyond the training period; `none` is in-sample.
    data_tests:
      - unique_key: {arguments: {columns: [splice, variable, latitude, longitude, method, holdout]}}

  - name: grid_splice_values
    description: >-
      One row per splice of two grids, variable, cell and period of the merged record, naming where
      its value comes from. Its GHI is in `grid_daily` or `grid_monthly` too.
    data_tests:
      - unique_key: {arguments: {columns: [splice, variable, latitude, longitude, date]}}
