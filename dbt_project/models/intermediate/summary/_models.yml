models:
  - name: int_input_warnings
    description: >-
      One row per thing that needs attention in the files or the sites.
    data_tests:
      - unique_key: {arguments: {columns: [topic, site_id, product, message]}}

  - name: int_result_warnings
    description: >-
      One row per thing that needs attention in the results.
    data_tests:
      - unique_key: {arguments: {columns: [topic, site_id, product, message]}}

  - name: int_station_warnings
    description: >-
      One row per thing that needs attention at a station: its clock, shade, unit or QC.
    data_tests:
      - unique_key: {arguments: {columns: [topic, site_id, product, message]}}
