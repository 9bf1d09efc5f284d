-- One row per match, calendar month and local clock hour, with sums of errors.
{{ partitioned_by("int_site_builds") }} {{ hour_month_errors_of("source") }}
