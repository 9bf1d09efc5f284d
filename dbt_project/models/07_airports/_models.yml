models:
  - name: int_reports
    description: >-
      One row per airport report, timed in seconds of local standard time. What it says of cloud is
      cut down to what the model needs, so that many reports share one state of the sky.
    config: {tags: [needs_airports]}

  - name: int_sky_states
    description: One row per site and distinct state of the sky that its reports give.
    config: {tags: [needs_airports]}
    data_tests:
      - unique_key: {arguments: {columns: [site_key, state_id]}}

  - name: int_layers_reported
    description: >-
      One row per layer of each state that names layers, for each equally likely choice of the
      heights that it lacks.
    config: {tags: [needs_airports]}

  - name: int_layers_inferred
    description: >-
      One row per layer of each state that names none, for each equally likely choice: a clear sky,
      total and opaque cover, or a ceiling alone.
    config: {tags: [needs_airports]}

  - name: int_sky_transmittances
    description: >-
      One row per site and state of the sky that the model can use, with its cloud transmittance
      over bare ground and snow, averaged over the choices that a fallback leaves. The `low` ones
      count only what an automated station would see.
    config: {tags: [needs_airports]}
    data_tests:
      - unique_key: {arguments: {columns: [site_key, state_id]}}

  - name: int_report_hours
    description: >-
      One row per airport and clock hour that a report touches, with the mean air, and the sky
      weighted by time where reports cover half the hour.
    config: {tags: [needs_airports]}

  - name: int_snow_days
    description: >-
      One row per airport and day, saying whether snow covers the ground: from the station, else the
      nearest with data, else from that week of the year.
    config: {tags: [needs_airports]}
    data_tests:
      - unique_key: {arguments: {columns: [site_id, date]}}

  - name: int_airport_skies
    description: >-
      One row per airport and sunlit hour of a day with reports: the cloud transmittances, the dew
      point and pressure with the fallbacks that gave them, and the model's cloudless irradiance.
    config: {tags: [needs_airports]}

  - name: int_airport_cover
    description: One row per airport, calendar month and local clock hour, with the mean sky cover.
    config: {tags: [needs_airports]}
    data_tests:
      - unique_key: {arguments: {columns: [site_id, month, hour]}}

  - name: int_airport_months
    description: >-
      One row per airport and month with reports. `is_break` marks one in which it starts or stops
      reporting cloud above the reach of automated stations. An era is the months between two
      breaks, those that give layers apart from those that do not.
    config: {tags: [needs_airports]}
    data_tests:
      - unique_key: {arguments: {columns: [site_id, month]}}
