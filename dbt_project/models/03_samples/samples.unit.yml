unit_tests:
  - name: the_higher_rank_wins_an_overlap_and_brings_its_own_flag
    model: int_samples
    given:
      - input: ref('int_readings')
        format: csv
        rows: |
          stream_id,segment_id,rank,has_overlap,start_utc,value_w_m2,is_flagged
          1,10,1,true,2020-01-01 12:00:00,100,true
          1,20,2,true,2020-01-01 12:00:00,200,
          1,10,1,true,2020-01-01 13:00:00,300,false
    expect:
      format: csv
      rows: |
        start_utc,value_w_m2,is_flagged
        2020-01-01 12:00:00,200,
        2020-01-01 13:00:00,300,false
