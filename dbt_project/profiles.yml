# dbt runs with the workspace as its folder, on the copy that a refresh will publish.
sunhouse:
  target: draft
  outputs:
    draft:
      type: duckdb
      path: .sunhouse/build/warehouse.duckdb
      threads: 1  # DuckDB itself uses every core.
      plugins:
        - module: sunhouse.udfs.plugin
      config_options:
        storage_compatibility_version: v1.4.0
        checkpoint_threshold: 1GB
        fsync_mode: none  # The file is flushed once, as it is published.
        autoinstall_known_extensions: false
