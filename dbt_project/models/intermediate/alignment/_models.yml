models:
  - name: int_hours_averaged
    description: >-
      One row per hour of each stream of means that are finer than an hour and nest within it.

  - name: int_hours_moved
    description: >-
      One row per hour of each stream of snapshots, or of means that straddle the hour. The
      clear-sky index is carried to the hour and multiplied by the hour's own clear sky; low-sun
      samples borrow the index of the nearest daylight one.

  - name: int_given_periods
    description: >-
      One row per day or month that a source gives as such.

  - name: int_hours_screened
    description: >-
      One row per hour of each series that comes as samples, after every QC test. Where streams
      compete for an hour, a usable one wins, then one that needs no interpolation, then the finer.

  - name: int_hours_aligned
    description: >-
      One row per hour of each series whose samples are not simply its hours. Of several streams,
      the one that passes QC wins, then one that needs no interpolation, then the finest.

  - name: int_hours_tested
    description: >-
      One row per hour of each series that comes as samples, with the tests that its samples failed.

  - name: int_realigned_suns
    description: >-
      One row per sunlit hour of each site with samples that are not its clock hours.

  - name: int_realigned_streams
    description: >-
      One row per stream of samples that are not simply the hours of their series.
