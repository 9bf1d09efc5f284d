models:
  - name: int_hours_averaged
    description: >-
      One row per hour of each stream of means that nest within the clock hour. Samples that are
      absent at night count as zeros.
    data_tests:
      - unique_key: {arguments: {columns: [stream_id, start_utc]}}

  - name: int_hours_moved
    description: >-
      One row per hour of each stream of snapshots, or of means that straddle the hour. The
      clear-sky index is carried to the hour and multiplied by the hour's own clear sky; low-sun
      samples borrow the index of the nearest daylight one.
    data_tests:
      - unique_key: {arguments: {columns: [stream_id, start_utc]}}

  - name: int_given_periods
    description: >-
      One row per day or month that a source gives as such.
    data_tests:
      - unique_key: {arguments: {columns: [series_id, resolution, date]}}

  - name: int_hours_screened
    description: >-
      One row per hour of each series that comes as samples, after every QC test. Where streams
      compete for an hour, a usable one wins, then one that needs no interpolation, then the finer.
    data_tests:
      - unique_key: {arguments: {columns: [series_id, start_utc]}}
