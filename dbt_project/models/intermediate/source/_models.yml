models:
  - name: int_source_series
    description: >-
      One row per source series: those from files and grids, and those modelled from airport
      reports.
    data_tests:
      - unique_key: {arguments: {columns: [series_id]}}

  - name: int_source_hours
    description: >-
      One row per hour of each source series.

  - name: int_source_days
    description: >-
      One row per day of each source series that has any value; `value_w_m2` is NULL unless the day
      is complete.
    data_tests:
      - unique_key: {arguments: {columns: [series_id, date]}}

  - name: int_source_months
    description: >-
      One row per month of each source series that has any value; `value_w_m2` is NULL unless the
      month is complete.
    data_tests:
      - unique_key: {arguments: {columns: [series_id, date]}}

  - name: int_source_borrowed_days
    description: >-
      One row per day that a source series lacks and another series at its site can stand in for.
    data_tests:
      - unique_key: {arguments: {columns: [series_id, date]}}

  - name: int_unfilled_gaps
    description: >-
      One row per ground GHI series whose complete months lack days that nothing stands in for,
      with how far that moves their mean, judged by what the sensor read on those days.
    data_tests:
      - unique_key: {arguments: {columns: [series_id]}}

  - name: int_station_steps
    description: >-
      One row per ground GHI series with a step in its level that no estimate at its site shares.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product]}}

  - name: int_station_defects
    description: >-
      One row per ground GHI series and fault of its whole record that its own site shows.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product, fault]}}
