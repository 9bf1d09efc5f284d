models:
  - name: int_series
    description: >-
      One row per series of either stage.

  - name: int_hours
    description: >-
      One row per hour of each series. What is derived has been through QC already.

  - name: int_days
    description: >-
      One row per day of each series of either stage.

  - name: int_months
    description: >-
      One row per month of each series of either stage.

  - name: int_whole_days
    description: >-
      One row per complete or borrowed day of each series: what statistics of days are taken over.
