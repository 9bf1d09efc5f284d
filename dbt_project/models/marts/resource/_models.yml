models:
  - name: resource_monthly
    description: >-
      One row per GHI series and calendar month that has enough years, with NASA SSE's parameters.
      Insolation is a mean a day.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product, month]}}

  - name: resource_by_hour
    description: >-
      One row per hourly GHI series, calendar month and local clock hour, with the mean irradiance.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product, month, hour]}}

  - name: resource_annual
    description: >-
      One row per GHI series with enough complete years, with the annual totals exceeded with 50,
      90 and 99% probability. They are bounds of Student's prediction interval, and leave
      validation error out.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product]}}

  - name: resource_tilted
    description: >-
      One row per hourly GHI series and calendar month, and one for the year, with insolation a day
      on tilted and tracking planes by Perez. It is worked out from the hours when it is read, so
      ask for one site at a time.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product, month]}}
