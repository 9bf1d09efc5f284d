models:
  - name: int_trials
    description: >-
      One row per GHI match with enough pairs: every method's fit and scores, and the bins of its
      error surface. A series that no method can fit has no scores.
    data_tests:
      - unique_key: {arguments: {columns: [match_id]}}

  - name: int_fits
    description: >-
      One row per GHI match, method and kind of holdout, with its score. The in-sample row has the
      fit.
    data_tests:
      - unique_key: {arguments: {columns: [match_id, method, holdout]}}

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

  - name: int_pooled_matches
    description: >-
      One row per pooled match, with its pool's polynomials: fitted without its site, and with it.
    data_tests:
      - unique_key: {arguments: {columns: [match_id]}}

  - name: int_pooled_builds
    description: >-
      One row per site in a pool, with a key of its source series and of the pool's polynomials.
    data_tests:
      - unique_key: {arguments: {columns: [partition_id]}}

  - name: int_pooled_scores
    description: >-
      One row per pooled match and kind of holdout, with the score of its pool's polynomial.
    data_tests:
      - unique_key: {arguments: {columns: [match_id, holdout]}}

  - name: int_fusions
    description: >-
      One row per site with two or more estimates that were fitted by the hour on one sound station,
      saying whether one fit on them together won.
    data_tests:
      - unique_key: {arguments: {columns: [site_id]}}
