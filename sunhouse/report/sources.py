"""A site's methods, and the credits for its data."""

from dataclasses import replace

from sunhouse.report.parts import Notes, Parts, Table, table
from sunhouse.report.reading import Record, Site

_NREL = "the US National Renewable Energy Laboratory (NREL)"
# By the name of a format; or of a product, where a format is anyone's.
_PROVIDERS = {
    "asos isd isd_csv isd_lite ghcnh ghcnd ghcnd_csv lcd uscrn": (
        "NOAA National Centers for Environmental Information"
    ),
    "bsrn bsrn_pangaea": "The Baseline Surface Radiation Network, and the station's scientist",
    "cams": "Copernicus Atmosphere Monitoring Service",
    "ceres": "NASA Langley Research Center, CERES",
    "cimis spatial_cimis": "California Department of Water Resources, CIMIS",
    "dwd": "Deutscher Wetterdienst",
    "era5": "Copernicus Climate Change Service, ERA5",
    "fluxnet": "AmeriFlux, FLUXNET or ICOS, and the tower's investigators",
    "knmi": "Royal Netherlands Meteorological Institute (KNMI)",
    "merra2": "NASA Global Modeling and Assimilation Office, MERRA-2",
    "mesonet": "Iowa Environmental Mesonet, Iowa State University",
    "metar": "The airport's weather service",
    "midc": f"The Measurement and Instrumentation Data Center of {_NREL}",
    "nsrdb nsrdb_psm nsrdb_station nsrdb_suny tmy2 tmy3": (
        f"The National Solar Radiation Database of {_NREL}"
    ),
    "open_meteo": "Open-Meteo (CC BY 4.0)",
    "power": "NASA Langley Research Center, POWER project",
    "pvgis": "PVGIS, \N{COPYRIGHT SIGN} European Union",
    "sarah": "EUMETSAT CM SAF, SARAH",
    "solaranywhere": "SolarAnywhere, Clean Power Research",
    "solargis": "Solargis",
    "solcast": "Solcast",
    "srml": "University of Oregon Solar Radiation Monitoring Laboratory",
    "surfrad solrad": "NOAA Global Monitoring Laboratory",
}
_UNSTATED = "Not stated in the file"
CREDITS = {name: credit for names, credit in _PROVIDERS.items() for name in names.split()}
# A method is stated if the site has one of those rows.
_METHODS = {
    "series": "Days and months are in local standard time, and count only if they are nearly "
    "complete.",
    "qc_summary": "Values are tested against physical limits and their provider's flags; ground "
    "values also for closure, stuck readings and their clear-sky envelope. One that fails is left "
    "out, and never altered.",
    "meyers_dale_days": "Radiation is modelled from the airport's reports of cloud, dew point and "
    "pressure by Meyers and Dale (1983), with Petersen's (1990) rules for missing inputs.",
    "validation": "Estimates are paired with the station on identical intervals, after Nottrott "
    "and Kleissl (2010). The interval of a bias allows for errors that persist within a month.",
    "airport_calibrations": "Calibration replaces the airport model's figures for the light that "
    "passes through cloud with a fit to a reference's days.",
    "correction_scores where not starts_with(product, 'meyers_dale')": "A station sets a product's "
    "level, as far as the bias that it measured stands out from the bias of one year or season. A "
    "fit reshapes the hours or days at that level only if it clearly wins on data that it never "
    "saw.",
    "splices": "Two records are joined by mapping the one onto the other over their overlap, after "
    "Khadka et al.",
    "trends": "A trend is a least-squares line through the monthly anomalies. One that spans a "
    "break describes the break, and not the climate.",
    "assessments": "P50 is the mean of the whole years assessed, and the other levels follow from "
    "the uncertainty budget. They describe sunlight, not a plant's yield, and project no trend.",
}
_USED = " union all ".join(
    f"select distinct site_id, {n} as n from {rows}" for n, rows in enumerate(_METHODS)
)


def _credit(source: Record) -> str:
    if source["is_simulated"]:
        return "Simulated: not measurements"
    return CREDITS.get(source["format"]) or CREDITS.get(source["product"], _UNSTATED)


def figures(site: Site) -> Parts:
    used = site(_USED)["n"]
    yield Notes([text for n, text in enumerate(_METHODS.values()) if n in used])
    yield _origins(site)
    yield _credits(site)


def of_a_period(site: Site) -> Parts:
    """A short page credits only the providers that it can name."""
    yield _origins(site)
    credits = _credits(site)
    yield replace(credits, rows=[row for row in credits.rows if row[-1] != _UNSTATED])


def _origins(site: Site) -> Table:
    return table(
        "How each series was made",
        "Every series here that is not read straight from files.",
        site("""
            select site_id, product, origin,
                string_agg(quantity(variable), ', ' order by place_of(variable)) as variables
            from shown where origin != 'Read from files.'
            group by all order by product, not contains(variables, 'GHI'), variables desc"""),
        {"Series": "{product}", "Quantities": "{variables}", "Method": "{origin}"},
    )


def _credits(site: Site) -> Table:
    """A page also credits the station that it was checked on, and the weather that it quotes."""
    sources = site("""
        with used as (
            select site_id, site_id as at_site from sites
            union select site_id, reference_site_id from validation
            union select site_id, weather_site_id from weather_sources where rank = 1
            union select site_id, airport_site_id from sky_cover_by_hour_month
        )
        select used.site_id, product, format, n_files,
            coalesce(product, 'weather') || if(at_site = used.site_id, '', ' at ' || at_site)
                as data,
            is_simulated or starts_with(product, 'simulated_') as is_simulated
        from used inner join sources on at_site = sources.site_id
        inner join sites on at_site = sites.site_id
        where at_site = used.site_id or product is null or product = 'meyers_dale'
            or (used.site_id, at_site, product)
                in (select (site_id, reference_site_id, reference) from validation)
        order by at_site != used.site_id, data, format""")
    return table(
        "Sources and credits",
        "The data belongs to its providers, and their terms apply.",
        (source | {"credit": _credit(source)} for source in sources),
        {"Data": "{data}", "Format": "{format}", "Files": "{n_files:,}", "Provider": "{credit}"},
    )
