models:
  - name: best_estimates
    description: >-
      One row per site and variable, with the series to use and why. Findings and exports default
      to it.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, variable]}}

  - name: uncertainty_budget
    description: >-
      One row per best estimate, horizon and independent source of error. A record that is too
      short to assess has only its `product` and `instrument` rows.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, variable, horizon_years, source]}}

  - name: assessments
    description: >-
      One row per best estimate of GHI or DNI that has enough whole years, and horizon, with the
      mean annual total that is exceeded with 50 to 99% probability, given every error in the budget.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, variable, horizon_years]}}
