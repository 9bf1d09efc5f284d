models:
  - name: int_input_warnings
    description: >-
      One row per thing that needs attention in the files or the sites.

  - name: int_result_warnings
    description: >-
      One row per thing that needs attention in the results.

  - name: int_station_warnings
    description: >-
      One row per thing that needs attention at a station: its shade or its QC.

  - name: int_clock_warnings
    description: >-
      One row per product whose stamps are off the sun.

  - name: int_unit_warnings
    description: >-
      One row per product whose unit is wrong, throughout or in part.

  - name: int_record_warnings
    description: >-
      One row per fault of a record: its place, a dead sensor, a copy, a swap or a bright night.

  - name: int_headlines
    description: >-
      One row per site, with the GHI series that says best how much sun it gets, and what speaks
      against it.
