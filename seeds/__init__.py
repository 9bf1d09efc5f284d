"""Published constants, as CSV files that dbt loads."""
