models:
  - name: int_clear_days
    description: >-
      One row per match of GHI or DNI and clear day, with the logs of the ground's ratio to the
      estimate and to the clear sky.

  - name: int_sensor_spans
    description: >-
      One row per match and span over which the ground's clear-day ratio to the estimate is level
      or drifts steadily.
    data_tests:
      - unique_key: {arguments: {columns: [match_id, from_date]}}

  - name: int_sensor_levels
    description: >-
      One row per ground series that has clear days, with the estimate that judges it best, the
      level at which it is sound, and its peers.
    data_tests:
      - unique_key: {arguments: {columns: [series_id]}}

  - name: int_sensor_departures
    description: >-
      One row per ground series and run of spans in which it leaves its sound level by enough to
      report, while the clear sky bears that out.

  - name: int_faulty_days
    description: >-
      One row per ground series and day on which its sensor is wrong.
    data_tests:
      - unique_key: {arguments: {columns: [series_id, date]}}
