-- One row per match of a derived series, calendar month and local clock hour, with sums of errors.
{{ partitioned_by("int_derived_builds") }} {{ hour_month_errors_of("derived") }}
