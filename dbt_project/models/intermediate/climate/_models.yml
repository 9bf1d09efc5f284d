models:
  - name: int_anomalies
    description: >-
      One row per complete month of each record, as a departure from that calendar month's mean.

  - name: int_trend_points
    description: >-
      One row per record, calendar month (0 is the year) and complete period.

  - name: int_trend_fits
    description: >-
      One row per record and calendar month, with its trend, or the reason why it has none.
    data_tests:
      - unique_key: {arguments: {columns: [series_id, month]}}

  - name: int_series_breaks
    description: >-
      One row per series and date of a break in it, or in the series that it is corrected, mapped
      or filled from.

  - name: int_level_breaks
    description: >-
      One row per series whose own monthly anomalies have a step, which may yet be climate.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product, variable]}}

  - name: int_reporting_steps
    description: >-
      One row per change in an airport's cloud reporting, with what it does to the model.
