models:
  - name: int_resource_days
    description: >-
      One row per complete day of each GHI series, with its parts: the product's own diffuse,
      direct and clear sky where it has them, and cloud from the site's airport reports.

  - name: int_tilt_bins
    description: >-
      One row per hourly product, calendar month and whole degree of the sun's angle from the
      vertical as seen from the east, with the sums of Perez's parts of the sky.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, product, month, angle_deg]}}
