models:
  - name: correction_pools
    description: >-
      One row per product and pool, saying whether the pooled polynomial won on sites that it never
      saw. Only then does it correct sites that have no station.
    data_tests:
      - unique_key: {arguments: {columns: [product, is_coastal]}}

  - name: corrections
    description: >-
      One row per GHI estimate, with the method that makes `<product>_corrected` and why, or why
      there is none.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product, variable]}}

  - name: correction_fits
    description: >-
      One row per match and method, with the parameters fitted on everything. `apply_correction`
      and `corrected_ghi` take them.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product, variable, reference, method]}}

  - name: correction_coefficients
    description: >-
      One row per coefficient of each linear and polynomial fit. Pooled fits have no site; their
      `reference` names the pool.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product, variable, reference, method, term]}}

  - name: correction_scores
    description: >-
      One row per match or fusion, variable, method and kind of holdout. `year`, `block` and `site` score on data that
      the fit never saw; `none` is in-sample. The pooled polynomial is `polynomial` under holdout
      `site`, and `pooled` in-sample.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product, variable, reference, method, holdout]}}

  - name: quantile_tables
    description: >-
      One row per quantile of each fitted mapping: of a correction (month 0), or of a splice by
      calendar month.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product, variable, reference, month, probability]}}

  - name: correction_effects
    description: >-
      One row per corrected GHI series and subset (the year, summer mornings, evenings), with the bias
      before and after. Where `is_in_sample`, the fit saw these hours; `correction_scores` has the
      honest figure.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product, variable, reference, subset]}}

  - name: correction_summary
    description: >-
      One row per product and subset, with the stations' mean bias before and after correction, and
      how many got better and worse.
    data_tests:
      - unique_key: {arguments: {columns: [product, subset]}}
