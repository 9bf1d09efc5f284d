-- One row per site, with a key that changes whenever its source series or the settings of the fits
-- do.
select
    * replace (
        md5(build_key || {{ sections_key(["correction", "splices", "splicing"]) }}) as build_key
    )
from {{ ref("int_site_builds") }}
