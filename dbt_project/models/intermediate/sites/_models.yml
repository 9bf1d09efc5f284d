models:
  - name: int_sites
    description: >-
      One row per site that has coordinates, with what the sun's geometry needs.
    data_tests:
      - unique_key: {arguments: {columns: [site_id]}}

  - name: int_segments
    description: >-
      One row per run of samples at a placed site, from a file or a grid. Segments that share a
      series, a step and a phase make one stream.
    data_tests:
      - unique_key: {arguments: {columns: [segment_id, first_stamp]}}

  - name: int_adjustments
    description: >-
      One row per variable of an adjusted product and period between the dates of its rules. The
      periods cover all time; NULL is an open end.

  - name: int_sampled_series
    description: >-
      One row per series that comes as samples, from files or a grid.
    data_tests:
      - unique_key: {arguments: {columns: [series_id]}}

  - name: int_streams
    description: >-
      One row per stream: the samples of one series at one step and phase.
    data_tests:
      - unique_key: {arguments: {columns: [stream_id]}}

  - name: int_site_links
    description: >-
      One row per site and other site whose data it uses, itself included. An airport without a
      pyranometer takes the nearest in range, and snow depth from its nearest stations.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, purpose, linked_site_id]}}

  - name: int_fit_builds
    description: >-
      One row per site, with a key of all that its fits are made from.
    data_tests:
      - unique_key: {arguments: {columns: [partition_id]}}

  - name: int_site_builds
    description: >-
      One row per site, with a key of all that its source series and their fits are made from: its
      own rows in each of these models, those of the sites that it is linked to, and the settings.
    data_tests:
      - unique_key: {arguments: {columns: [partition_id]}}

  - name: int_site_months
    description: >-
      One row per site and local month in which it may have data. The sun is computed for these.

  - name: int_site_days
    description: >-
      One row per site and local day, with 24-hour means of the top of the atmosphere and the clear
      sky.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, date]}}

  - name: int_site_files
    description: >-
      One row per site and file that has data of it. Of overlapping files, the higher rank wins.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, file_id]}}

  - name: int_ephemeris
    description: >-
      One row per local clock hour of any site, with the sun's place at its middle and its ends.
    data_tests:
      - unique_key: {arguments: {columns: [start_utc]}}

  - name: int_site_hours
    description: >-
      One row per site and local clock hour of the months in which it may have hours.

  - name: int_clear_hours
    description: >-
      One row per site and sunlit hour whose clear sky is not the default one.

  - name: int_sunlit_hours
    description: >-
      One row per site and local clock hour in which the sun is up at all, with the sun and the
      clear sky.
