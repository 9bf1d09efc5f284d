models:
  - name: sites
    description: >-
      One row per site that has data or settings. The settings outrank a data file's header, which
      outranks a station list.
    data_tests:
      - unique_key: {arguments: {columns: [site_id]}}

  - name: file_overlaps
    description: >-
      One row per series that several files cover at once. A file still in the inbox wins over one
      that left it, and then the later path.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product, variable]}}

  - name: sources
    description: >-
      One row per site, product and format of the files that it was read from. Files of weather
      alone have no product.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product, format]}}

  - name: qc_summary
    description: >-
      One row per series and QC test, counting samples; the envelope test counts hours.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product, variable, test]}}

  - name: qc_losses
    description: >-
      One row per ground series and first reason for which QC removed daylight hours.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product, variable, reason]}}

  - name: samples
    description: >-
      One row per sample as it was loaded, with the QC tests that it failed. Values are flagged,
      never deleted.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product, variable, step_s, start_utc]}}

  - name: series
    description: >-
      One row per series, with its period and coverage.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product, variable]}}

  - name: hourly
    description: >-
      One row per series and local clock hour that has a value. An unusable hour keeps its value,
      and says why.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product, variable, start_utc]}}

  - name: daily
    description: >-
      One row per series and local day that meets the completeness rule.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product, variable, date]}}

  - name: monthly
    description: >-
      One row per series and month that meets the completeness rule. Energy is per day.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product, variable, date]}}

  - name: yearly
    description: >-
      One row per series and year that has all its months. Months weigh by their days; energy is
      per day.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product, variable, year]}}

  - name: files
    description: >-
      One row per file that is or was in the inbox, unless it was forgotten.
    data_tests:
      - unique_key: {arguments: {columns: [path]}}

  - name: rejects
    description: >-
      One row per row of a file that could not be loaded, and cause.
    data_tests:
      - unique_key: {arguments: {columns: [path, line, cause]}}

  - name: runs
    description: >-
      One row per refresh that had work to do. One that failed is added by the next that publishes.
    data_tests:
      - unique_key: {arguments: {columns: [started_utc]}}

  - name: daily_weather
    description: >-
      One row per site, day and variable (precipitation or snow depth) that the provider did not
      fail.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, variable, date]}}
