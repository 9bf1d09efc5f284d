models:
  - name: int_input_warnings
    description: One row per thing that needs attention in the files or the sites.

  - name: int_airport_warnings
    description: >-
      One row per airport whose model lacks snow cover where it freezes, or lacks a calibration.
    config: {tags: [needs_airports]}

  - name: int_result_warnings
    description: One row per thing that needs attention in the results.

  - name: int_record_warnings
    description: >-
      One row per fault of a record: its place, a dead sensor, a copy, a swap or a bright night.

  - name: int_clock_warnings
    description: One row per product whose stamps are off the sun.

  - name: int_unit_warnings
    description: One row per product whose unit is wrong, throughout or in part.

  - name: int_station_warnings
    description: >-
      One row per thing that needs attention at a station: its shade, its sensor or its QC.

  - name: int_campaign_warnings
    description: One row per corrected or fused GHI whose station has seen only a part of the year.

  - name: int_assessment_warnings
    description: One row per site whose settings name a best estimate that it lacks.

  - name: warnings
    description: One row per thing that needs attention, with the fix where there is one.
    config: {schema: main}
    data_tests:
      - unique_key: {arguments: {columns: [topic, site_id, product, message]}}

  - name: int_resource_findings
    description: One row per sentence on how much sun a site gets.

  - name: int_validation_findings
    description: >-
      One row per sentence on an estimate's errors, at a station or by distance from the coast.

  - name: int_quality_findings
    description: One row per sentence on what QC removed.

  - name: int_correction_findings
    description: One row per sentence on a correction.

  - name: int_airport_findings
    description: One row per sentence on an airport model's calibration.

  - name: int_splice_findings
    description: One row per sentence on a splice.

  - name: int_trend_findings
    description: One row per sentence on a trend.

  - name: int_grid_findings
    description: One row per sentence on a grid.

  - name: findings
    description: >-
      One row per result worth a sentence. The summary of a refresh and the report print them.
    config: {schema: main}
    data_tests:
      - unique_key: {arguments: {columns: [site_id, topic, product, message]}}
