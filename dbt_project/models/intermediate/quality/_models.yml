models:
  - name: int_readings
    description: >-
      One row per sample of each file or grid, in UTC, adjusted, before overlaps are settled. A day or
      month starts at local midnight.

  - name: int_samples
    description: >-
      One row per stream and instant. Where files overlap, the one of higher rank wins.

  - name: int_samples_limited
    description: >-
      One row per sample, with its sun and the tests that need no other sample. True fails; NULL is
      untestable.

  - name: int_samples_tested
    description: >-
      One row per sample, with a bit for each test that it failed and for each that could be run.
      Estimates take only the source's flag, the physical limit and exclusions that name them.

  - name: int_samples_sunlit
    description: >-
      One row per sample, with its stream and its sun. A month takes the sun of its middle day.
