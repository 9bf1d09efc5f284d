unit_tests:
  - name: a_layer_of_unknown_amount_is_a_gap_and_zero_tenths_are_clear
    model: int_layers_reported
    overrides: {macros: {is_in_batch: "true"}}
    given:
      - input: ref('int_sky_states')
        format: csv
        rows: |
          state_id,layers
          1,SCT010 ///050
          2,SCT010Z
          3,///000P
      - input: ref('cloud_amounts')
        rows: [{amount: SCT, rank: 2, coverage: 0.3}]
      - input: ref('layer_heights')
        rows: []
    expect:
      format: csv
      rows: |
        state_id,coverage,base_ft
        2,0,99999
        3,0.3,900
