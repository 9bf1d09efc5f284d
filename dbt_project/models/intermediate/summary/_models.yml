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
      One row per thing that needs attention at a station: its shade or its QC.
    data_tests:
      - unique_key: {arguments: {columns: [topic, site_id, product, message]}}

  - name: int_clock_warnings
    description: >-
      One row per product whose stamps are off the sun.
    data_tests:
      - unique_key: {arguments: {columns: [topic, site_id, product, message]}}

  - name: int_unit_warnings
    description: >-
      One row per product whose unit is wrong, throughout or in part.
    data_tests:
      - unique_key: {arguments: {columns: [topic, site_id, product, message]}}

  - name: int_record_warnings
    description: >-
      One row per fault of a record: its place, a dead sensor, a copy, a swap or a bright night.
    data_tests:
      - unique_key: {arguments: {columns: [topic, site_id, product, message]}}

  - name: int_headlines
    description: >-
      One row per site, with the GHI series that says best how much sun it gets, and what speaks
      against it.
    data_tests:
      - unique_key: {arguments: {columns: [site_id]}}

  - name: int_airport_warnings
    description: >-
      One row per airport whose model lacks snow cover where it freezes, or lacks a calibration.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, topic]}}
