"""For each past format version, the step that brings its raw tables to the next.

A step spells out its SQL, since the shapes that it leads to may change again.
"""

from collections.abc import Callable

import duckdb


def _add_hourly_weather(draft: duckdb.DuckDBPyConnection) -> None:
    """Files that are still in the inbox fill these, since new readers read every file again."""
    draft.execute(
        """
        alter table raw.reports add column wind_speed_m_s float;
        alter table raw.reports add column wind_direction_deg float;
        create table raw.air_segments (
            file_id bigint, segment_id bigint, site_id varchar, product varchar,
            variables varchar[], is_snapshot boolean, is_site_time boolean,
            is_typical_year boolean, first_stamp timestamp, last_stamp timestamp, n_samples bigint
        );
        create table raw.air_samples (
            file_id bigint, segment_id bigint, stamp timestamp, step_s integer,
            temperature_c float, dew_point_c float, relative_humidity_pct float,
            pressure_kpa float, wind_speed_m_s float, wind_direction_deg float, albedo float
        );
        """
    )


MIGRATIONS: dict[int, Callable[[duckdb.DuckDBPyConnection], None]] = {1: _add_hourly_weather}
