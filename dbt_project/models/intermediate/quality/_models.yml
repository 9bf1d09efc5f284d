models:
  - name: int_readings
    description: >-
      One row per sample of each file or grid, in UTC, adjusted, before overlaps are settled. A day or
      month starts at local midnight.
    data_tests:
      - unique_key: {arguments: {columns: [segment_id, start_utc]}}

  - name: int_samples
    description: >-
      One row per stream and instant. Where files overlap, the one of higher rank wins.
    data_tests:
      - unique_key: {arguments: {columns: [stream_id, start_utc]}}

  - name: int_samples_limited
    description: >-
      One row per sample, with its sun and the tests that need no other sample. True fails; NULL is
      untestable.
    data_tests:
      - unique_key: {arguments: {columns: [stream_id, start_utc]}}

  - name: int_samples_tested
    description: >-
      One row per sample, with a bit for each test that it failed and for each that could be run.
      Estimates take only the source's flag, the physical limit and exclusions that name them.
    data_tests:
      - unique_key: {arguments: {columns: [stream_id, start_utc]}}
