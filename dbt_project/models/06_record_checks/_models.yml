models:
  - name: int_day_sums
    description: One row per stream and local day, with all that the checks need of its samples.
    config: {tags: [needs_samples]}
    data_tests:
      - unique_key: {arguments: {columns: [stream_id, date]}}

  - name: int_clock_days
    description: >-
      One row per sub-daily GHI stream and day, with how far the middle of its daylight lies from
      solar noon. Readings are capped at a twilight level, so that cloud hardly counts.
    config: {tags: [needs_samples]}
    data_tests:
      - unique_key: {arguments: {columns: [stream_id, date]}}

  - name: int_day_levels
    description: >-
      One row per short-wave series and nearly whole day (or month, if it has no days), before QC.
    config: {tags: [needs_samples]}
    data_tests:
      - unique_key: {arguments: {columns: [series_id, date]}}

  - name: int_place_months
    description: >-
      One row per GHI series and month, with when, how long and how brightly the sun shone.
    config: {tags: [needs_samples]}

  - name: int_place_fits
    description: >-
      One row per GHI series and reading of its site's coordinates, with how well that fits the sun.
    config: {tags: [needs_samples]}

  - name: int_misplaced_sites
    description: >-
      One row per site whose data fits the sun only with a sign changed or the coordinates swapped.
    config: {tags: [needs_samples]}
    data_tests:
      - unique_key: {arguments: {columns: [site_id]}}

  - name: int_bright_nights
    description: One row per short-wave series that is not dark at night.
    config: {tags: [needs_samples]}
    data_tests:
      - unique_key: {arguments: {columns: [series_id]}}

  - name: int_swaps
    description: >-
      One row per period in which two of a product's GHI, DNI and DHI hold each other's values.
    config: {tags: [needs_samples]}
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product, from_date]}}

  - name: int_unit_factors
    description: >-
      One row per GHI series and factor by which a slip of unit could leave it wrong, with the unit
      if the factor takes it to W/m2.
    config: {tags: [needs_samples]}

  - name: int_level_spans
    description: >-
      One row per span of a GHI series, or its whole record, that is too dim or too bright for
      weather.
    config: {tags: [needs_samples]}
    data_tests:
      - unique_key: {arguments: {columns: [series_id, is_whole, from_date]}}

  - name: int_level_fits
    description: >-
      One row per such span, with the factor that explains it in every season, if one does.
    config: {tags: [needs_samples]}
    data_tests:
      - unique_key: {arguments: {columns: [series_id, is_whole, from_date]}}

  - name: int_unit_changes
    description: One row per period in which a GHI series is in another unit than the rest of it.
    config: {tags: [needs_samples]}
    data_tests:
      - unique_key: {arguments: {columns: [series_id, from_date]}}

  - name: int_dead_spans
    description: One row per period in which a GHI sensor is dead or covered.
    config: {tags: [needs_samples]}
    data_tests:
      - unique_key: {arguments: {columns: [series_id, from_date]}}

  - name: int_repeats
    description: One row per stretch of a series that repeats an earlier one.
    config: {tags: [needs_samples]}
    data_tests:
      - unique_key: {arguments: {columns: [series_id, from_date]}}

  - name: int_failed_days
    description: One row per series and local day that fails a test of whole days.
    config: {tags: [needs_samples]}
    data_tests:
      - unique_key: {arguments: {columns: [series_id, date]}}

  - name: int_given_periods
    description: One row per day or month that a source gives as such.
    config: {tags: [needs_samples]}

  - name: int_cloudless_days
    description: >-
      One row per ground GHI series and day that is smooth enough to be cloudless, with its
      clearness and its level at noon.
    config: {tags: [needs_samples]}

  - name: int_envelope_months
    description: >-
      One row per ground GHI series and testable month, saying whether its cloudless days are off
      the clear sky. Judging cloudless days alone spares cloudy months; judging against the lower
      and the higher of two models spares a model's own error; and a satellite that saw the same
      haze clears the sensor.
    config: {tags: [needs_samples]}
    data_tests:
      - unique_key: {arguments: {columns: [series_id, month]}}

  - name: samples
    description: >-
      One row per sample as it was loaded, with the QC tests that it failed. Values are flagged,
      never deleted.
    config: {schema: main}
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product, variable, step_s, start_utc]}}

  - name: qc_summary
    description: One row per series and QC test, counting samples; the envelope test counts hours.
    config: {schema: main}
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product, variable, test]}}
