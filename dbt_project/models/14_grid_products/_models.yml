models:
  - name: int_grid_fits
    description: One row per cell of a sub-daily grid that is corrected, with its polynomial.
    config: {tags: [needs_grids]}
    data_tests:
      - unique_key: {arguments: {columns: [product, lat_e4, lon_e4]}}

  - name: grid_hourly
    description: >-
      One row per cell and sunlit hour of each sub-daily grid. `fill` marks values that were not
      observed; night is not stored. Diffuse, direct normal and clear sky are the source's own, or
      else by Erbs and the default clear sky.
    config: {schema: main, tags: [needs_grids]}
    data_tests:
      - unique_key: {arguments: {columns: [product, latitude, longitude, start_utc]}}

  - name: grid_by_hour
    description: One row per cell, calendar month and sunlit local hour, with the mean irradiance.
    config: {schema: main, tags: [needs_grids]}
    data_tests:
      - unique_key: {arguments: {columns: [product, latitude, longitude, month, hour]}}

  - name: int_grid_day_builds
    description: >-
      One row per product and local month, with a key that follows the UTC months that it draws on
      and the correction that applies.
    config: {tags: [needs_grids]}
    data_tests:
      - unique_key: {arguments: {columns: [partition_id]}}

  - name: int_grid_days
    description: >-
      One row per cell and local day that has enough hours and images, or per period of a daily or
      monthly grid. Hours that are still missing count at the day's mean clearness.
    config: {tags: [needs_grids]}
    data_tests:
      - unique_key: {arguments: {columns: [partition_id, lat_e4, lon_e4, date]}}

  - name: int_grid_splice_plans
    description: One row per splice and variable that both its grids have.
    config: {tags: [needs_grids, needs_splices]}
    data_tests:
      - unique_key: {arguments: {columns: [splice, variable]}}

  - name: int_grid_splice_days
    description: One row per spliced grid, variable, cell and local day, or month of a monthly grid.
    config: {tags: [needs_grids, needs_splices]}

  - name: int_grid_splices
    description: >-
      One row per splice of two grids, variable, cell of the source and day (month, if either is
      monthly), with the nearest reference cell's value and the mapped one.
    config: {tags: [needs_grids, needs_splices]}
    data_tests:
      - unique_key: {arguments: {columns: [splice, variable, lat_e4, lon_e4, date]}}

  - name: grid_splice_values
    description: >-
      One row per splice of two grids, variable, cell and period of the merged record, naming where
      its value comes from. Its GHI is in `grid_daily` or `grid_monthly` too.
    config: {schema: main, tags: [needs_grids, needs_splices]}
    data_tests:
      - unique_key: {arguments: {columns: [splice, variable, latitude, longitude, date]}}

  - name: grid_splice_scores
    description: >-
      One row per splice of two grids, variable, cell, method (the splice's own, and `none`) and
      kind of holdout, against the reference. `year` leaves the training years out in turn, in at
      most five groups; `outside` is the overlap beyond the training period; `none` is in-sample.
    config: {schema: main, tags: [needs_grids, needs_splices]}
    data_tests:
      - unique_key: {arguments: {columns: [splice, variable, latitude, longitude, method, holdout]}}

  - name: grid_differences
    description: >-
      One row per splice of two grids and cell, with the source's difference from the reference over
      their overlap, before and after mapping. These are of GHI, and in-sample; `grid_splice_scores`
      has held-out scores.
    config: {schema: main, tags: [needs_grids]}
    data_tests:
      - unique_key: {arguments: {columns: [splice, latitude, longitude]}}

  - name: int_grid_products
    description: >-
      One row per cell and day (or month) of each grid, as read, corrected, mapped or merged.
    config: {tags: [needs_grids]}

  - name: grid_daily
    description: One row per cell and local day of each grid.
    config: {schema: main, tags: [needs_grids]}
    data_tests:
      - unique_key: {arguments: {columns: [product, latitude, longitude, date]}}

  - name: int_grid_month_builds
    description: >-
      One row per month of each grid, derived ones included, with a key made from its daily values.
    config: {tags: [needs_grids]}
    data_tests:
      - unique_key: {arguments: {columns: [partition_id]}}

  - name: int_grid_months
    description: One row per cell and month that has enough days, with what the parameter set needs.
    config: {tags: [needs_grids]}
    data_tests:
      - unique_key: {arguments: {columns: [partition_id, lat_e4, lon_e4]}}

  - name: grid_monthly
    description: One row per cell and month of each grid.
    config: {schema: main, tags: [needs_grids]}
    data_tests:
      - unique_key: {arguments: {columns: [product, latitude, longitude, date]}}

  - name: grid_annual
    description: >-
      One row per cell with enough complete years, with the annual totals exceeded with 50, 90 and
      99% probability. They take the years as normally distributed, and leave validation error out.
    config: {schema: main, tags: [needs_grids]}
    data_tests:
      - unique_key: {arguments: {columns: [product, latitude, longitude]}}

  - name: int_grid_year_builds
    description: >-
      One row per grid and calendar month, with a key that follows that month in every year.
    config: {tags: [needs_grids]}
    data_tests:
      - unique_key: {arguments: {columns: [partition_id]}}

  - name: int_grid_resource
    description: >-
      One row per cell and calendar month that has enough years, with NASA SSE's parameters.
    config: {tags: [needs_grids]}
    data_tests:
      - unique_key: {arguments: {columns: [partition_id, latitude, longitude]}}

  - name: grid_multiyear
    description: >-
      One row per cell and calendar month that has enough years, with NASA SSE's parameters.
      Insolation is a mean a day.
    config: {schema: main, tags: [needs_grids]}
    data_tests:
      - unique_key: {arguments: {columns: [product, latitude, longitude, month]}}
