models:
  - name: int_input_warnings
    description: >-
      One row per thing that needs attention in the files or the sites.

  - name: int_result_warnings
    description: >-
      One row per thing that needs attention in the results.

  - name: int_station_warnings
    description: >-
      One row per thing that needs attention at a station: its shade, its sensor or its QC.

  - name: int_clock_warnings
    description: >-
      One row per product whose stamps are off the sun.

  - name: int_unit_warnings
    description: >-
      One row per product whose unit is wrong, throughout or in part.

  - name: int_record_warnings
    description: >-
      One row per fault of a record: its place, a dead sensor, a copy, a swap or a bright night.

  - name: int_resource_findings
    description: >-
      One row per sentence on how much sun a site gets.

  - name: int_validation_findings
    description: >-
      One row per sentence on an estimate's errors, at a station or by distance from the coast.

  - name: int_quality_findings
    description: >-
      One row per sentence on what QC removed.

  - name: int_correction_findings
    description: >-
      One row per sentence on a correction.

  - name: int_airport_findings
    description: >-
      One row per sentence on an airport model's calibration.

  - name: int_splice_findings
    description: >-
      One row per sentence on a splice.

  - name: int_trend_findings
    description: >-
      One row per sentence on a trend.

  - name: int_grid_findings
    description: >-
      One row per sentence on a grid.

  - name: int_assessment_warnings
    description: >-
      One row per site whose settings name a best estimate that it lacks.

  - name: int_campaign_warnings
    description: >-
      One row per corrected or fused GHI whose station has seen only a part of the year.
