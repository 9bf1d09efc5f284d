unit_tests:
  - name: cells_across_a_gap_in_the_mesh_are_not_neighbours
    model: int_grid_axes
    given:
      - input: ref('stg_grid_segments')
        format: sql
        rows: >-
          select 'a' as product, [0, 417, 833, 5000] as lats_e4, [70] as lons_e4,
          null::integer as spacing_e4
    expect:
      format: csv
      rows: |
        axis,e4,position
        lat,0,2
        lat,417,3
        lat,833,4
        lat,5000,6
        lon,70,2
