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
    staging:
      +schema: internal
    intermediate:
      +schema: internal
