models:
  - name: validation
    description: >-
      One row per estimate, ground series, resolution and subset. Errors are estimate minus
      reference; percentages divide by the reference mean of the same rows.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product, variable, reference, reference_site_id, resolution, subset]}}

  - name: error_surface
    description: >-
      One row per GHI match and bin of signed cos Z and the estimate's clear-sky index, on the
      default clear sky.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product, variable, reference, signed_cos_zenith, clear_sky_index]}}

  - name: clear_sky_comparison
    description: >-
      One row per GHI match and bin of the ground's clear-sky index, with the estimate's index
      there and its moving mean over three bins.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product, variable, reference, reference_index]}}

  - name: clear_sky_by_season
    description: As `clear_sky_comparison`, for each season.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product, variable, reference, season, reference_index]}}

  - name: error_by_hour_month
    description: >-
      One row per match, calendar month and local clock hour, before and after correction.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product, variable, reference, reference_site_id, month, hour]}}

  - name: validation_rollups
    description: >-
      One row per product and group of stations, with the mean of the stations' scores. Short
      records and shaded stations are left out.
    data_tests:
      - unique_key: {arguments: {columns: [product, variable, resolution, subset, grouping, label]}}

  - name: sky_cover_by_hour_month
    description: >-
      One row per site with a ground station or an airport, calendar month and local clock hour,
      with the sky cover at the nearest airport.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, month, hour]}}

  - name: coast_profile
    description: >-
      One row per GHI estimate and station, with the distance from the coast beside mean
      irradiance, sky cover and bias, at the finest resolution that the pair has.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product, variable, reference]}}

  - name: coast_decay
    description: >-
      One row per product with five stations or more: the least-squares fit of MBE% = amplitude x
      exp(-coast_km / length) + inland.
    data_tests:
      - unique_key: {arguments: {columns: [product]}}

  - name: sensor_faults
    description: >-
      One row per ground series and period in which its level is wrong: a step, a drift or a wrong
      scale, found on clear days against an estimate, the clear sky and other stations.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product, variable, kind, from_date]}}

  - name: station_faults
    description: >-
      One row per ground product whose GHI has a fault that QC cannot cut out. It stays out of
      roll-ups and the coast's fit, and corrects and calibrates only by its sound periods.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product]}}
