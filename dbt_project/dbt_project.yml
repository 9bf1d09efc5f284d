name: sunhouse
profile: sunhouse
seed-paths: ["../seeds"]

flags:
  send_anonymous_usage_stats: false
  use_colors: false

seeds:
  +schema: internal

models:
  sunhouse:
    +materialized: table
    marts:
      +materialized: replaced_table
    staging:
      +materialized: replaced_table
      +schema: internal
    intermediate:
      +materialized: replaced_table
      +schema: internal
