-- One row per series whose own monthly anomalies have a step, which may yet be climate.
{{ partitioned_by(ref("int_derived_builds"), reads="days") }}
{{ level_breaks(in_batch(ref("int_anomalies"))) }}
