seeds:
  - name: source_flags
    description: What each provider's quality flags mean, and which of them fail a value.
    config: {column_types: {flag: varchar}}
  - name: cloud_amounts
    description: Meyers and Dale's coverage, and Nottrott and Kleissl's sky cover, for each amount.
  - name: cloud_transmittances
    description: Cloud transmittance and albedo by height of base (Meyers and Dale 1983).
  - name: smith_lambdas
    description: Smith's (1966) moisture-profile exponent by band of latitude and season.
  - name: layer_heights
    description: >-
      Petersen's (1990) heights for layers that were reported without any: offsets from the ceiling
      by pattern of scattered and broken layers, and heights by number of layers where there is no
      ceiling. Rows that share a pattern are equally likely.
    config: {column_types: {thousands_ft: varchar}}
  - name: published_suny_coefficients
    description: Nottrott and Kleissl's (2010) polynomial, with two misprints repaired.
  - name: uncertainty_priors
    description: >-
      The standard error, in percent, that is assumed for a long-term mean which no station has
      checked, by the origin of the series. docs/assessment.md gives the grounds for each.
    config: {column_types: {sigma_pct: double}}
