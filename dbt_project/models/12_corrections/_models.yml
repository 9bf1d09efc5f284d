models:
  - name: int_fit_builds
    description: One row per site, with a key of all that its fits are made from.
    data_tests:
      - unique_key: {arguments: {columns: [partition_id]}}

  - name: int_fit_hours
    description: One row per hour that a correction may learn from or read.
    config: {tags: [needs_derived]}

  - name: int_fits
    description: >-
      One row per GHI match with enough pairs, method and kind of holdout, with its score from its
      hours or else from its days. The in-sample row has the fit.
    config: {tags: [needs_fits]}
    data_tests:
      - unique_key: {arguments: {columns: [match_id, method, holdout]}}

  - name: int_pooled_builds
    description: >-
      One row per site in a pool (a product, coastal or inland), with the pool's polynomials as
      fitted without the site and with it, and a key of those and of its source series.
    config: {tags: [needs_fits]}
    data_tests:
      - unique_key: {arguments: {columns: [partition_id]}}

  - name: int_pooled_scores
    description: >-
      One row per pooled match and kind of holdout, with the score of its pool's polynomial.
    config: {tags: [needs_fits]}
    data_tests:
      - unique_key: {arguments: {columns: [match_id, holdout]}}

  - name: correction_pools
    description: >-
      One row per product and pool, saying whether the pooled polynomial won on sites that it never
      saw. Only then does it correct sites that have no station.
    config: {schema: main, tags: [needs_fits]}
    data_tests:
      - unique_key: {arguments: {columns: [product, is_coastal]}}

  - name: corrections
    description: >-
      One row per GHI estimate, with the method that makes `<product>_corrected` and why, or why
      there is none.
    config: {schema: main}
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product, variable]}}

  - name: correction_fits
    description: >-
      One row per match and method, with the parameters fitted on everything. `apply_correction` and
      `corrected_ghi` take them.
    config: {schema: main, tags: [needs_fits]}
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product, variable, reference, method]}}

  - name: correction_coefficients
    description: >-
      One row per coefficient of each linear and polynomial fit. Pooled fits have no site; their
      `reference` names the pool.
    config: {schema: main, tags: [needs_fits]}
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product, variable, reference, method, term]}}

  - name: quantile_tables
    description: >-
      One row per quantile of each fitted mapping: of a correction (month 0), or of a splice by
      calendar month.
    config: {schema: main, tags: [needs_derived]}
    data_tests:
      - unique_key:
          arguments: {columns: [site_id, product, variable, reference, month, probability]}
