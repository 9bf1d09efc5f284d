unit_tests:
  - name: the_higher_rank_wins_an_overlap_and_brings_its_own_flag
    model: int_samples
    overrides: {macros: {is_in_batch: "true"}}
    given:
      - input: ref('int_segments')
        format: sql
        rows: >-
          select *, 1 as stream_id, true as has_overlap, 0 as shift_s, 1 as factor, 0 as latitude,
          false as is_daylight_mean, 'sample' as resolution, ['bad'] as bad_flags,
          null::varchar[] as good_flags, null::timestamp as from_stamp,
          null::timestamp as until_stamp
          from (values (10, 1, 'listed'), (20, 2, null)) as files(segment_id, rank, flag_scheme)
      - input: source('raw', 'samples')
        format: csv
        rows: |
          segment_id,stamp,value_w_m2,flag
          10,2020-01-01 12:00:00,100,bad
          20,2020-01-01 12:00:00,200,
          10,2020-01-01 13:00:00,300,
      - input: ref('int_grid_samples')
        rows: []
    expect:
      format: csv
      rows: |
        start_utc,value_w_m2,is_flagged
        2020-01-01 12:00:00,200,
        2020-01-01 13:00:00,300,false
