models:
  - name: resource_monthly
    description: >-
      One row per GHI series and calendar month that has enough years, with NASA SSE's parameters.
      Insolation is a mean a day.
    config: {schema: main}
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product, month]}}

  - name: resource_by_hour
    description: >-
      One row per hourly GHI series, calendar month and local clock hour, with the mean irradiance.
    config: {schema: main}
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product, month, hour]}}

  - name: resource_annual
    description: >-
      One row per GHI series with enough complete years, with the annual totals exceeded with 50, 90
      and 99% probability. They are bounds of Student's prediction interval, and leave validation
      error out.
    config: {schema: main}
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product]}}

  - name: int_tilt_bins
    description: >-
      One row per hourly product, calendar month and whole degree of the sun's angle from the
      vertical as seen from the east, with the sums of Perez's parts of the sky.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product, month, angle_deg]}}

  - name: resource_tilted
    description: >-
      One row per hourly GHI series and calendar month, and one for the year, with insolation a day
      on tilted and tracking planes by Perez. It is worked out from the hours when it is read, so
      ask for one site at a time.
    config: {schema: main}
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product, month]}}

  - name: int_records
    description: >-
      One row per series that could be a best estimate, with its length, its annual totals, where
      its level comes from and what speaks against it.

  - name: int_ground_checks
    description: >-
      One row per estimate that a sound station has judged, with its held-out error if fitted.

  - name: int_series_doubts
    description: >-
      One row per source series whose faults count against it when the best estimate is chosen.
    data_tests:
      - unique_key: {arguments: {columns: [series_id]}}

  - name: int_best_series
    description: >-
      One row per site and variable: the series that ranks first, with what the ranking read.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, variable]}}

  - name: best_estimates
    description: >-
      One row per site and variable, with the series to use and why. Findings and exports default to
      it.
    config: {schema: main}
    data_tests:
      - unique_key: {arguments: {columns: [site_id, variable]}}

  - name: uncertainty_budget
    description: >-
      One row per best estimate, horizon and independent source of error. A record that is too short
      to assess has no rows for the weather or the climate.
    config: {schema: main}
    data_tests:
      - unique_key: {arguments: {columns: [site_id, variable, horizon_years, source]}}

  - name: assessments
    description: >-
      One row per best estimate of GHI, DNI or a plane with enough whole years, and horizon, with the
      mean annual total that is exceeded with 50 to 99% probability, given every error in the
      budget.
    config: {schema: main}
    data_tests:
      - unique_key: {arguments: {columns: [site_id, variable, horizon_years]}}

  - name: int_priors
    description: One row per source estimate, with the error of its mean before a station has judged it.

  - name: int_product_errors
    description: One row per best estimate, with the terms of its own error.

  - name: provider_means
    description: >-
      One row per provider of GHI or DNI at a site, with its mean over the months that they all
      have, before and after adaptation. Each calendar month counts once, however often it recurs.
    config: {schema: main, tags: [needs_samples]}
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product, variable]}}

  - name: int_instrument_errors
    description: >-
      One row per best estimate that rests on a station, with the uncertainty of its sensor.

  - name: int_plane_errors
    description: >-
      One row per plane that has a best estimate, with the error of turning GHI onto it.

  - name: period_trends
    description: >-
      One row per series or network, period and season, with the trend of its monthly anomalies. The
      periods are the whole record, and those of `[trends] periods` that it covers.
    config: {schema: main, tags: [needs_years]}
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product, variable, from_year, to_year, season]}}
