models:
  - name: int_input_warnings
    description: >-
      One row per thing that needs attention in the files or the sites, as a code of `sentences`.

  - name: int_result_warnings
    description: >-
      One row per thing that needs attention in the results, as a code of `sentences`.

  - name: warnings
    description: One row per thing that needs attention, with the fix where there is one.
    config: {schema: main}
    data_tests:
      - unique_key: {arguments: {columns: [topic, site_id, product, message]}}

  - name: int_fit_findings
    description: >-
      One row per result of a correction, a fusion, a calibration or a splice, as a code of
      `sentences`.

  - name: int_trend_findings
    description: >-
      One row per trend that is worth a sentence, as a code of `sentences`.

  - name: findings
    description: >-
      One row per result worth a sentence. The summary of a refresh and the report print them.
    config: {schema: main}
    data_tests:
      - unique_key: {arguments: {columns: [site_id, topic, product, message]}}
