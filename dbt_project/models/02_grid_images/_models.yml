models:
  - name: stg_grid_segments
    description: >-
      One row per run of grid images. A partition is one product in one UTC month; within it only
      the finest resolution is used.
    config: {tags: [needs_grids]}
    data_tests:
      - unique_key: {arguments: {columns: [segment_id]}}

  - name: int_grid_axes
    description: >-
      One row per latitude or longitude of a product's mesh. Neighbours' positions differ by one.
    config: {tags: [needs_grids]}
    data_tests:
      - unique_key: {arguments: {columns: [product, axis, e4]}}

  - name: int_grid_builds
    description: >-
      One row per product and UTC month, with a key of its runs of images, its mesh and the
      settings.
    config: {tags: [needs_grids]}
    data_tests:
      - unique_key: {arguments: {columns: [partition_id]}}

  - name: int_grid_cell_days
    description: >-
      One row per cell and UTC day that should have values: within a file's mesh and period, and not
      masked all month.
    config: {tags: [needs_grids]}

  - name: int_grid_slots
    description: >-
      One row per cell and image that should exist, by day or for a period, with its value, its sun
      and its fault. Where files overlap, the one of higher rank wins.
    config: {tags: [needs_grids]}

  - name: grid_images
    description: >-
      One row per image that should exist, with what the filters removed from it and why the whole
      was dropped, if it was.
    config: {schema: main, tags: [needs_grids]}
    data_tests:
      - unique_key: {arguments: {columns: [layer_id, start_utc]}}

  - name: int_grid_filled
    description: >-
      One row per cell and image with a good or a filled value. What is interpolated is `k`, the
      clearness over (mean cos Z) to the power `falloff`; the power is fitted to the month's own
      values, and carries clearness towards the horizon.
    config: {tags: [needs_grids]}

  - name: int_grid_values
    description: >-
      One row per cell and sunlit UTC hour, or per period of a daily or monthly grid, in four-byte
      numbers. Hours whose images were all cut for low sun take the index of the nearest good hour.
    config: {tags: [needs_grids]}
    data_tests:
      - unique_key: {arguments: {columns: [partition_id, lat_e4, lon_e4, stamp]}}

  - name: grid_quality
    description: >-
      One row per grid and UTC month, counting what was filtered from its images and how many hours
      or periods were filled.
    config: {schema: main, tags: [needs_grids]}
    data_tests:
      - unique_key: {arguments: {columns: [partition_id]}}

  - name: int_grid_weights
    description: >-
      One row per site, run of images and one of the four cells nearest the site, for sites inside
      the grid.
    config: {tags: [needs_grids]}
    data_tests:
      - unique_key: {arguments: {columns: [site_id, segment_id, lat_e4, lon_e4]}}

  - name: int_grid_segments
    description: >-
      One row per site, variable and month of a grid, shaped like the segments of files, which
      outrank it.
    config: {tags: [needs_grids]}
    data_tests:
      - unique_key: {arguments: {columns: [segment_id]}}
