models:
  - name: int_fit_samples
    description: >-
      One row per GHI match and fold, with its hours as lists; its days, where there are too few
      hours. `scored_months` is NULL for an hour that is only a neighbour or has the sun too low to
      count.

  - name: int_fit_bins
    description: >-
      One row per match, fold and bin of the error surface.
    data_tests:
      - unique_key: {arguments: {columns: [match_id, fold, x, y]}}

  - name: int_fits
    description: >-
      One row per match, method and fold that the fit left out; -1 for the fit on everything. A
      series that no method can fit has no rows.
    data_tests:
      - unique_key: {arguments: {columns: [match_id, left_out, method]}}

  - name: int_fit_errors
    description: >-
      One row per match, method, kind of holdout and month, with sums of errors.
    data_tests:
      - unique_key: {arguments: {columns: [match_id, method, holdout, month]}}

  - name: int_fitted_matches
    description: >-
      One row per match that has fits. An estimate is corrected against its primary match, the one
      with the most pairs. Short records and shaded or drifting stations stay out of pools.
    data_tests:
      - unique_key: {arguments: {columns: [match_id]}}

  - name: int_pooled_fits
    description: >-
      One row per product, pool (coastal or inland) and site that the polynomial left out; NULL for
      the fit on all.
    data_tests:
      - unique_key: {arguments: {columns: [product, is_coastal, left_out_site_id]}}

  - name: int_pooled_errors
    description: >-
      One row per pooled match and month, with sums of errors under the pool's polynomial: fitted
      without that site, and with it.
    data_tests:
      - unique_key: {arguments: {columns: [match_id, method, holdout, month]}}
