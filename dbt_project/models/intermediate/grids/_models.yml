models:
  - name: int_grid_axes
    description: >-
      One row per latitude or longitude of a product's mesh. Neighbours' positions differ by one.
    data_tests:
      - unique_key: {arguments: {columns: [product, axis, e4]}}

  - name: int_grid_builds
    description: >-
      One row per product and UTC month, with a key of its runs of images, its mesh and the
      settings.
    data_tests:
      - unique_key: {arguments: {columns: [partition_id]}}

  - name: int_grid_cell_days
    description: >-
      One row per cell and UTC day that should have values: within a file's mesh and period, and
      not masked all month.

  - name: int_grid_slots
    description: >-
      One row per cell and image that should exist, by day or for a period, with its value, its sun
      and its fault. Where files overlap, the one of higher rank wins.

  - name: int_grid_filled
    description: >-
      One row per cell and image with a good or a filled value. What is interpolated is `k`, the
      clearness over (mean cos Z) to the power `falloff`; the power is fitted to the month's own
      values, and carries clearness towards the horizon.

  - name: int_grid_values
    description: >-
      One row per cell and sunlit UTC hour, or per period of a daily or monthly grid, in four-byte
      numbers. Hours whose images were all cut for low sun take the index of the nearest good hour.
    data_tests:
      - unique_key: {arguments: {columns: [partition_id, lat_e4, lon_e4, stamp]}}

  - name: int_grid_weights
    description: >-
      One row per site, run of images and one of the four cells nearest the site, for sites inside
      the grid.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, segment_id, lat_e4, lon_e4]}}

  - name: int_grid_segments
    description: >-
      One row per site, variable and month of a grid, shaped like the segments of files, which
      outrank it.
    data_tests:
      - unique_key: {arguments: {columns: [segment_id]}}

  - name: int_grid_readings
    description: >-
      One row per site and grid image: the inverse-distance mean of those of its four cells that
      have a sound value.

  - name: int_grid_fills
    description: >-
      One row per source series and hour, or day or month, that rests on a grid's filled cells.
    data_tests:
      - unique_key: {arguments: {columns: [series_id, date, start_utc]}}

  - name: int_fills
    description: >-
      The same for the series of either stage.

  - name: int_grid_fits
    description: >-
      One row per cell of a sub-daily grid that is corrected, with its polynomial.
    data_tests:
      - unique_key: {arguments: {columns: [product, lat_e4, lon_e4]}}

  - name: int_grid_samples
    description: >-
      One row per site and grid image, from its four cells' sound values or else their filled ones.
    data_tests:
      - unique_key: {arguments: {columns: [segment_id, stamp]}}

  - name: int_grid_day_builds
    description: >-
      One row per product and local month, with a key that follows the UTC months that it draws on
      and the correction that applies.
    data_tests:
      - unique_key: {arguments: {columns: [partition_id]}}

  - name: int_grid_days
    description: >-
      One row per cell and local day that has enough hours and images, or per period of a daily or
      monthly grid. Hours that are still missing count at the day's mean clearness.
    data_tests:
      - unique_key: {arguments: {columns: [partition_id, lat_e4, lon_e4, date]}}

  - name: int_grid_products
    description: >-
      One row per cell and day (or month) of each grid, as read, corrected, mapped or merged.

  - name: int_grid_month_builds
    description: >-
      One row per month of each grid, derived ones included, with a key made from its daily values.
    data_tests:
      - unique_key: {arguments: {columns: [partition_id]}}

  - name: int_grid_months
    description: >-
      One row per cell and month that has enough days, with what the parameter set needs.
    data_tests:
      - unique_key: {arguments: {columns: [partition_id, lat_e4, lon_e4]}}

  - name: int_grid_year_builds
    description: >-
      One row per grid and calendar month, with a key that follows that month in every year.
    data_tests:
      - unique_key: {arguments: {columns: [partition_id]}}

  - name: int_grid_resource
    description: >-
      One row per cell and calendar month that has enough years, with NASA SSE's parameters.
    data_tests:
      - unique_key: {arguments: {columns: [partition_id, latitude, longitude]}}
