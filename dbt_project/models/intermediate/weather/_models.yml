models:
  - name: int_weather_series
    description: >-
      One row per product that has weather at a placed site.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product, is_airport]}}

  - name: int_weather_hours
    description: >-
      One row per product and local clock hour that its files give weather for.
    data_tests:
      - unique_key: {arguments: {columns: [weather_id, start_utc]}}

  - name: int_weather_days
    description: >-
      One row per product that has weather and local day, with what the Sandia method weighs.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product, date]}}

  - name: int_typical_builds
    description: >-
      One row per site that has weather to draw on, with a key of its series and of that weather.
    data_tests:
      - unique_key: {arguments: {columns: [partition_id]}}

  - name: int_typical_days
    description: >-
      One row per whole day of each hourly GHI series that has weather to draw on.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product, date]}}

  - name: int_typical_months
    description: >-
      One row per complete month of each series that may get a typical year, with its totals and its
      Finkelstein-Schafer score.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product, month, year]}}
