-- One row per complete month of each record, as a departure from that calendar month's mean.
{{ config(materialized="replaced_view") }} {{ anomalies_of(ref("int_months"), ref("int_series")) }}
