models:
  - name: hourly_weather
    description: >-
      One row per site, product and local clock hour that has any weather. Airport reports are the
      product `airport`. Dew point and humidity follow from each other where a file gives one.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product, start_utc]}}

  - name: weather_sources
    description: >-
      One row per hourly GHI series and source of weather that its files for simulators may draw on:
      its own, then others at the site, then airports by distance.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product, rank]}}

  - name: typical_years
    description: >-
      One row per hourly product that has weather, kind of year and calendar month, with the year
      that the month is taken from, by the Sandia method.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product, kind, month]}}
