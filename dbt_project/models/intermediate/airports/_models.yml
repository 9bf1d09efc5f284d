models:
  - name: int_airport_warnings
    description: >-
      One row per airport whose model lacks snow cover where it freezes, or lacks a calibration.

  - name: int_airports
    description: >-
      One row per placed site that has airport reports.
    data_tests:
      - unique_key: {arguments: {columns: [site_id]}}

  - name: int_reports
    description: >-
      One row per airport report, timed in seconds of local standard time. What it says of cloud is
      cut down to what the model needs, so that many reports share one state of the sky.

  - name: int_sky_states
    description: >-
      One row per site and distinct state of the sky that its reports give.
    data_tests:
      - unique_key: {arguments: {columns: [site_key, state_id]}}

  - name: int_layers_reported
    description: >-
      One row per layer of each state that names layers, for each equally likely choice of the
      heights that it lacks.

  - name: int_layers_inferred
    description: >-
      One row per layer of each state that names none, for each equally likely choice: a clear sky,
      total and opaque cover, or a ceiling alone.

  - name: int_sky_transmittances
    description: >-
      One row per site and state of the sky that the model can use, with its cloud transmittance
      over bare ground and snow, averaged over the choices that a fallback leaves. The `low` ones
      count only what an automated station would see.
    data_tests:
      - unique_key: {arguments: {columns: [site_key, state_id]}}

  - name: int_snow_days
    description: >-
      One row per airport and day, saying whether snow covers the ground: from the station, else
      the nearest with data, else from that week of the year.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, date]}}

  - name: int_report_hours
    description: >-
      One row per airport and clock hour that a report touches, with the mean air, and the sky
      weighted by time where reports cover half the hour.

  - name: int_airport_skies
    description: >-
      One row per airport and sunlit hour of a day with reports: the cloud transmittances, the dew
      point and pressure with the fallbacks that gave them, and the model's cloudless irradiance.

  - name: int_airport_days
    description: >-
      One row per airport series and day that it can model, with the day's sunlit hours as bits.
    data_tests:
      - unique_key: {arguments: {columns: [series_id, date], partition: site_key}}

  - name: int_airport_gaps
    description: >-
      One row per sunlit hour of an airport series that lacks cloud heights. Transmittance is
      carried across short gaps, in preference to guessing heights; a longer gap voids the day.

  - name: int_reporting_breaks
    description: >-
      One row per month in which an airport starts or stops reporting cloud above the reach of
      automated stations.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, date]}}

  - name: int_airport_series
    description: >-
      One row per series that is modelled from airport reports. The two trials exist only where a
      pyranometer can score them.

  - name: int_airport_hours
    description: >-
      One row per hour of each airport series.

  - name: int_modelled_hours
    description: >-
      One row per sunlit hour of `meyers_dale`, with its value, inputs and fallbacks.

  - name: int_airport_cover
    description: >-
      One row per airport, calendar month and local clock hour, with the mean sky cover.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, month, hour]}}
