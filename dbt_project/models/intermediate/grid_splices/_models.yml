models:
  - name: int_grid_splice_plans
    description: >-
      One row per splice and variable that both its grids have.
    data_tests:
      - unique_key: {arguments: {columns: [splice, variable]}}

  - name: int_grid_splice_days
    description: >-
      One row per spliced grid, variable, cell and local day, or month of a monthly grid.

  - name: int_grid_splices
    description: >-
      One row per splice of two grids, variable, cell of the source and day (month, if either is
      monthly), with the nearest reference cell's value and the mapped one.
    data_tests:
      - unique_key: {arguments: {columns: [splice, variable, lat_e4, lon_e4, date]}}
