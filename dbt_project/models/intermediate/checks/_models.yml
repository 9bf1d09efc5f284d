models:
  - name: int_clock_days
    description: >-
      One row per sub-daily GHI stream and day, with how far the middle of its daylight lies from
      solar noon. Readings are capped at a twilight level, so that cloud hardly counts.
    data_tests:
      - unique_key: {arguments: {columns: [stream_id, date]}}
