models:
  - name: int_site_months
    description: >-
      One row per site and local month in which it may have data. The sun is computed for these.

  - name: int_ephemeris
    description: >-
      One row per local clock hour of any site, with the sun's place at its middle and its ends.
    data_tests:
      - unique_key: {arguments: {columns: [start_utc]}}

  - name: int_clear_hours
    description: One row per site and sunlit hour whose clear sky is not the default one.
    config: {tags: [needs_clear_sky]}

  - name: int_sunlit_hours
    description: >-
      One row per site and local clock hour in which the sun is up at all, with the sun and the
      clear sky.

  - name: int_site_days
    description: >-
      One row per site and local day, with 24-hour means of the top of the atmosphere and the clear
      sky.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, date]}}
