-- One row per sunlit hour of each site with samples that are not its clock hours.
{{ config(materialized="replaced_view", access="private") }}
select site_key, start_utc, sunlit_share, toa_w_m2
from {{ ref("int_sunlit_hours") }}
semi join {{ in_batch(ref("int_realigned_streams")) }} using (site_key)
