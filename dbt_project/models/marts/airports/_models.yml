models:
  - name: meyers_dale_hours
    description: >-
      One row per airport and sunlit hour, with the model's inputs and the fallbacks that it used.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, start_utc]}}

  - name: meyers_dale_days
    description: >-
      One row per airport and day with reports, with its daylight cloud and the fallbacks that the
      model used.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, date]}}

  - name: airport_calibrations
    description: >-
      One row per calibrated airport and era of its reporting, with what it was calibrated on and
      how well that did on days that the fit never saw.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, from_date]}}
