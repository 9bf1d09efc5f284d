"""The dbt project: every join, test, sum and regression, in SQL."""
