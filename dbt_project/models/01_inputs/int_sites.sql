-- One row per site that has coordinates, with what the sun's geometry needs.
select
    sites.* replace (coalesce(sites.elevation_m, 0) as elevation_m),
    hash(sites.site_id) as site_key,
    round(sites.utc_offset_h * 3600)::integer as utc_offset_s,
    {{ place_terms("sites.latitude", "sites.longitude") }},
    {{ clear_transmittance("coalesce(sites.elevation_m, 0)") }} as clear_transmittance,
    {{ cos_of(setting("alignment.daylight_zenith_deg")) }} as daylight_cos_zenith,
    {{ cos_of(setting("validation.max_zenith_deg")) }} as pairable_cos_zenith,
    given.aerosol_base,
    given.exclude as exclusions,
    given.adjust as adjustments
from {{ ref("sites") }} as sites
left join {{ ref("stg_site_settings") }} as given using (site_id)
where sites.latitude is not null and sites.longitude is not null
