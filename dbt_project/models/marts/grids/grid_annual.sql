-- One row per cell with enough complete years, with the annual totals exceeded with 50, 90 and 99%
-- probability.
{{ exceedance_of(ref("grid_monthly"), "product, latitude, longitude") }}
