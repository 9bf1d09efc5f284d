models:
  - name: warnings
    description: >-
      One row per thing that needs attention, with the fix where there is one.
    data_tests:
      - unique_key: {arguments: {columns: [topic, site_id, product, message]}}

  - name: findings
    description: >-
      One row per result worth a sentence. The summary of a refresh and the report print them.
    data_tests:
      - unique_key: {arguments: {columns: [site_id, topic, product, message]}}
