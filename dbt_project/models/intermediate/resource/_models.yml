models:
  - name: int_resource_days
    description: >-
      One row per complete day of each GHI series, with its parts: the product's own diffuse,
      direct and clear sky where it has them, and cloud from the site's airport reports.
