models:
  - name: int_calibration_days
    description: >-
      One row per day that an airport's calibration learns from. Its reference is the pyranometer
      with most days, or else the satellite whose clearness follows the reports' best.
    config: {tags: [needs_calibration]}
    data_tests:
      - unique_key: {arguments: {columns: [site_id, date]}}

  - name: int_calibration_builds
    description: >-
      One row per airport that has a reference or may take a pooled fit, with a key of its own data
      and of the days that it learns from.
    config: {tags: [needs_calibration]}
    data_tests:
      - unique_key: {arguments: {columns: [partition_id]}}

  - name: int_calibration_states
    description: >-
      One row per airport and usable state of the sky, with its low and high cover and its layers by
      amount and height, averaged over the choices that a fallback leaves.
    config: {tags: [needs_calibration]}

  - name: int_calibration_reports
    description: >-
      One row per airport and clock hour with cloud reports: their means by time, and how often the
      sky and the temperature change where reports come every few minutes. `cover` is of low cloud
      alone.
    config: {tags: [needs_calibration]}

  - name: int_calibration_hours
    description: >-
      One row per sunlit hour with reports at each airport that may be calibrated, with what the
      terms of the calibration are made of.
    config: {tags: [needs_calibration]}
    data_tests:
      - unique_key: {arguments: {columns: [site_key, start_utc], partition: site_key}}

  - name: int_era_fits
    description: >-
      One row per airport and era that its reference covers, with the fit and its held-out days.
    config: {tags: [needs_calibration]}
    data_tests:
      - unique_key: {arguments: {columns: [site_id, era]}}

  - name: int_calibration_pools
    description: >-
      One row per kind of reporting that an airport without a reference has, and two or more with
      one: their pooled fit, and how it does on airports that it never saw.
    config: {tags: [needs_calibration]}
    data_tests:
      - unique_key: {arguments: {columns: [reporting]}}

  - name: int_calibrations
    description: >-
      One row per era of each calibrated airport, with the fit that it takes: its own, the pool's,
      or that of the nearest era that has either.
    config: {tags: [needs_calibration]}
    data_tests:
      - unique_key: {arguments: {columns: [site_id, era]}}

  - name: airport_calibrations
    description: >-
      One row per calibrated airport and era of its reporting, with what it was calibrated on and
      how well that did on days that the fit never saw.
    config: {schema: main, tags: [needs_airports, needs_calibration]}
    data_tests:
      - unique_key: {arguments: {columns: [site_id, from_date]}}

  - name: int_calibrated_airports
    description: One row per calibrated airport, with what its series says of itself.
    config: {tags: [needs_calibration]}
