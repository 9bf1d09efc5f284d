exposures:
  - name: report
    type: dashboard
    description: The static site that `sunhouse report` writes.
    owner: {name: Sunhouse}
    depends_on:
      - ref('findings')
      - ref('warnings')
      - ref('hourly')
      - ref('daily')
      - ref('error_by_hour_month')
      - ref('error_surface')
      - ref('clear_sky_comparison')
      - ref('sky_cover_by_hour_month')
      - ref('correction_scores')
      - ref('correction_effects')
      - ref('splice_anomalies')
      - ref('trend_coherence')
      - ref('resource_monthly')
      - ref('grid_multiyear')
      - ref('grid_differences')
  - name: exports
    type: application
    description: The NetCDF and SAM files that `sunhouse export` writes.
    owner: {name: Sunhouse}
    depends_on:
      - ref('hourly')
      - ref('grid_hourly')
      - ref('grid_daily')
      - ref('grid_monthly')
      - ref('grid_multiyear')
