models:
  - name: stg_files
    description: >-
      One row per file that has rows. Where files overlap, the higher `rank` wins: a file still in
      the inbox over one that left, then the later path.
    data_tests:
      - unique_key: {arguments: {columns: [file_id]}}

  - name: stg_site_settings
    description: >-
      One row per site in the settings.
    data_tests:
      - unique_key: {arguments: {columns: [site_id]}}

  - name: stg_grid_segments
    description: >-
      One row per run of grid images. A partition is one product in one UTC month; within it only
      the finest resolution is used.
    data_tests:
      - unique_key: {arguments: {columns: [segment_id]}}

  - name: stg_splices
    description: >-
      One row per splice in the settings.
    data_tests:
      - unique_key: {arguments: {columns: [name, source, reference, sites]}}
