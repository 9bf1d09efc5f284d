models:
  - name: grid_images
    description: >-
      One row per image that should exist, with what the filters removed from it and why the whole
      was dropped, if it was.
    data_tests:
      - unique_key: {arguments: {columns: [layer_id, start_utc]}}

  - name: grid_differences
    description: >-
      One row per splice of two grids and cell, with the source's difference from the reference
      over their overlap, before and after mapping. These are of GHI, and in-sample;
      `grid_splice_scores` has held-out scores.
    data_tests:
      - unique_key: {arguments: {columns: [splice, latitude, longitude]}}

  - name: grid_hourly
    description: >-
      One row per cell and sunlit hour of each sub-daily grid. `fill` marks values that were not
      observed; night is not stored. Diffuse, direct normal and clear sky are the source's own, or
      else by Erbs and the default clear sky.
    data_tests:
      - unique_key: {arguments: {columns: [product, latitude, longitude, start_utc]}}

  - name: grid_daily
    description: >-
      One row per cell and local day of each grid.
    data_tests:
      - unique_key: {arguments: {columns: [product, latitude, longitude, date]}}

  - name: grid_monthly
    description: >-
      One row per cell and month of each grid.
    data_tests:
      - unique_key: {arguments: {columns: [product, latitude, longitude, date]}}

  - name: grid_multiyear
    description: >-
      One row per cell and calendar month that has enough years, with NASA SSE's parameters.
      Insolation is a mean a day.
    data_tests:
      - unique_key: {arguments: {columns: [product, latitude, longitude, month]}}

  - name: grid_by_hour
    description: >-
      One row per cell, calendar month and sunlit local hour, with the mean irradiance.
    data_tests:
      - unique_key: {arguments: {columns: [product, latitude, longitude, month, hour]}}

  - name: grid_annual
    description: >-
      One row per cell with enough complete years, with the annual totals exceeded with 50, 90 and
      99% probability. They take the years as normally distributed, and leave validation error out.
    data_tests:
      - unique_key: {arguments: {columns: [product, latitude, longitude]}}

  - name: grid_quality
    description: >-
      One row per grid and UTC month, counting what was filtered from its images and how many hours
      or periods were filled.
    data_tests:
      - unique_key: {arguments: {columns: [partition_id]}}
