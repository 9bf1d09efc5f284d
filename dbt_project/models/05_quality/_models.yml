models:
  - name: int_samples_limited
    description: >-
      One row per sample, with its sun and the tests that need no other sample. True fails; NULL is
      untestable.
    config: {tags: [needs_samples]}

  - name: int_samples_tested
    description: >-
      One row per sample, with a bit for each test that it failed and for each that could be run.
      Estimates take only the source's flag, the physical limit and exclusions that name them.
    config: {tags: [needs_samples]}

  - name: int_hours_moved
    description: >-
      One row per hour of each stream of snapshots, or of means that straddle the hour. The
      clear-sky index is carried to the hour and multiplied by the hour's own clear sky; low-sun
      samples borrow the index of the nearest daylight one.
    config: {tags: [needs_samples]}

  - name: int_hours_aligned
    description: >-
      One row per hour of each series whose samples are not simply its hours. Of several streams,
      the one that passes QC wins, then one that needs no interpolation, then the finest.
    config: {tags: [needs_samples]}

  - name: int_hours_tested
    description: >-
      One row per hour of each series that comes as samples, with the tests that its samples failed.
    config: {tags: [needs_samples]}

  - name: int_grid_fills
    description: >-
      One row per source series and hour, or day or month, that rests on a grid's filled cells.
    config: {tags: [needs_grids]}
    data_tests:
      - unique_key: {arguments: {columns: [series_id, date, start_utc]}}

  - name: int_air_hours
    description: One row per product and local clock hour that its files give weather for.
    config: {tags: [needs_hourly_weather]}
    data_tests:
      - unique_key: {arguments: {columns: [weather_id, start_utc]}}
