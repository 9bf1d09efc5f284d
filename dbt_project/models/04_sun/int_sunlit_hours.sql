-- One row per site and local clock hour in which the sun is up at all, with the sun and the clear
-- sky.
{{ config(materialized="replaced_view", access="private") }}
select * exclude (is_sunlit, declination_deg, normal_w_m2)
from
    {{
        with_sun(
            clock_hours(ref("int_site_months"), ref("int_sites")),
            ref("int_sites"),
            ref("int_ephemeris"),
            ref("int_clear_hours"),
        )
    }}
where is_sunlit
