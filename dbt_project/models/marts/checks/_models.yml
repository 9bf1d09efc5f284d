models:
  - name: clock_offsets
    description: >-
      One row per period in which a series' stamps are off the sun. Positive means late. Nothing is
      shifted.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product, variable, from_date]}}

  - name: shading
    description: >-
      One row per ground GHI series and patch of sky (15 degrees of azimuth by 5 of elevation) that
      stays dark on clear days, against the brightest patch at that height.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product, azimuth_deg, elevation_deg]}}

  - name: unit_suspects
    description: >-
      One row per GHI series whose brightest days are far from the clear sky, with the unit that
      would explain it.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product, variable]}}
