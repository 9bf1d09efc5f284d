models:
  - name: int_matches
    description: >-
      One row per estimate, source or derived, and the ground series that it is validated against.
    data_tests:
      - unique_key: {arguments: {columns: [match_id]}}

  - name: int_source_matches
    description: >-
      One row per source estimate and the ground series that it is validated against.
    data_tests:
      - unique_key: {arguments: {columns: [match_id]}}

  - name: int_month_pairs
    description: >-
      One row per match and month that both series have, as means of the days that they share. A
      month that a source gives as such has no days to share, and stays whole.

  - name: int_references
    description: >-
      One row per site and ground series that can judge estimates there: its own, and for an airport
      with none the nearest.

  - name: int_hour_pairs
    description: >-
      One row per match and hour that both series have, if the sun is high enough at both its ends.

  - name: int_pair_sums
    description: >-
      One row per match and group of its pairs: a subset at one resolution, or a bin. They share a
      table so that the hours are paired once.
    data_tests:
      - unique_key: {arguments: {columns: [match_id, resolution, subset, month, hour, x, y, k]}}

  - name: int_pair_bins
    description: >-
      One row per match and bin of its usable hourly pairs, binned in three ways in one pass: by
      month and hour; and for source GHI by (x, y) of the error surface, and by season and the
      ground's clear-sky index.

  - name: int_period_blocks
    description: >-
      One row per match, month and set of daily or monthly pairs that are in the same subsets.
      Monthly pairs have quarters as their blocks.

  - name: int_hour_blocks
    description: >-
      One row per match, month and set of hourly pairs that are in the same subsets, so that each
      pair is read once however many subsets it is in.

  - name: int_day_pairs
    description: >-
      One row per match and day that both series have.

  - name: int_subset_sums
    description: >-
      One row per match, resolution and subset, with the sums that its scores follow from.
