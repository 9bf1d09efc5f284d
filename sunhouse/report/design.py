"""What a plant's designer takes from a site: tilted planes, weather and typical years."""

from sunhouse.report import planes
from sunhouse.report.parts import KWH_M2, MONTH_AXIS, Chart, Parts, Table, by_month, heatmap
from sunhouse.report.reading import Record, Rows, Site

# Perez's planes and the weather are worked out from a site's hours, which only a few can afford.
MOST_SITES_BY_HOUR = 5
_TILTS = {
    "Tilted at the latitude": "{tilt_latitude_kwh_m2:.2f}",
    "At the best tilt": "{tilt_optimum_kwh_m2:.2f}",
    "Best tilt (degrees)": "{optimum_tilt_deg:.0f}",
}
_SSE = {
    "Insolation": "{insolation_kwh_m2:.2f}",
    "Clear sky": "{clear_sky_kwh_m2:.2f}",
    "Top of atmosphere": "{toa_kwh_m2:.2f}",
    "Diffuse": "{diffuse_kwh_m2:.2f}",
    "Direct normal": "{direct_normal_kwh_m2:.2f}",
    "Clearness (ratio)": "{clearness:.2f}",
    "Cloud (%)": "{cloud_pct:.0f}",
    "Lowest year (%)": "{minimum_pct:+z.0f}",
    "Highest year (%)": "{maximum_pct:+z.0f}",
    "No-sun days in 3": "{no_sun_3d_days:.1f}",
    "No-sun days in 7": "{no_sun_7d_days:.1f}",
    "No-sun days in the month": "{no_sun_month_days:.1f}",
    "Daylight (h)": "{daylight_h:.1f}",
    "Years": "{n_years}",
}
_BEST = "semi join (from shown where is_best and variable = 'ghi') using (site_id, product)"


def figures(site: Site) -> Parts:
    months = site(f"from resource_monthly {_BEST} order by month")
    yield from planes.figures(site)
    yield _tilts(site, months)
    yield _weather(site)
    yield _typical_years(site)
    yield Table(
        "Solar resource parameters",
        f"Of NASA's SSE set, for the best estimate; in {KWH_M2} a day unless stated. "
        + _counted(months),
        *by_month(months, _SSE),
        is_extra=True,
    )
    yield from _sky_cover(site)


def _counted(months: Rows) -> str:
    said = "Every complete month counts here, whether or not its year is whole."
    if len(set(months["month"]) - {0}) < 12:
        said += " A calendar month that is complete in too few years is left out."
    return said


def _from_hours(site: Site, query: str, **given: object) -> Rows:
    if given and len(site.reader.site_ids) <= MOST_SITES_BY_HOUR:
        return site.reader(query, **given)
    return Rows(["month"], [])


def _tilts(site: Site, months: Rows) -> Table:
    lines = {"Horizontal": "{insolation_kwh_m2:.2f}", **_TILTS}
    sky = "with an isotropic sky"
    if perez := _from_hours(
        site,
        "from resource_tilted where site_id = $site_id and product = $product "
        "order by month = 0, month",
        **site("select site_id, product from best_estimates where variable = 'ghi'").first,
    ):
        months, sky = perez, "from the hours by Perez's model"
        lines["One-axis tracker"] = "{tracking_kwh_m2:.2f}"
    return Table(
        "Tilted planes",
        f"Insolation facing the equator, in {KWH_M2} a day, {sky}. {_counted(months)}",
        *by_month(months, lines),
    )


def _weather(site: Site) -> Table:
    source = site(f"""
        select site_id, weather_site_id, weather_product from weather_sources {_BEST}
        where rank = 1""").first
    origin = (
        {"place": source["weather_site_id"], "product": source["weather_product"]} if source else {}
    )
    months = _from_hours(
        site,
        """
        select month(start_utc) as month, avg(temperature_c) as temperature,
            avg(relative_humidity_pct) as humidity, avg(wind_speed_m_s) as wind
        from hourly_weather where site_id = $place and product = $product
        group by all order by all""",
        **origin,
    )
    lines = {
        "Temperature (\N{DEGREE SIGN}C)": "{temperature:z.1f}",
        "Humidity (%)": "{humidity:.0f}",
        "Wind (m/s)": "{wind:.1f}",
    }
    caption = (
        "Means of the hours that weather files draw on first: "
        f"those of {origin.get('product')} at {origin.get('place')}."
    )
    header, rows = by_month(months, lines)
    if months and (offsets := {row["month"]: row for row in _offsets(site, source)}):
        added = (f"{offsets[m]['offset_c']:+z.1f}" if m in offsets else "" for m in months["month"])
        rows.insert(1, ["Added in weather files (\N{DEGREE SIGN}C)", *added])
        caption += " The files bring this temperature to that of the site's mast."
    return Table("Weather", caption, header, rows)


def _offsets(site: Site, source: Record) -> Rows:
    found = site.if_built("temperature_offsets", "from temperature_offsets where offset_c != 0")
    for name in ("weather_site_id", "weather_product") if found else ():
        found = found.where(name, source[name])
    return found


def _sky_cover(site: Site) -> Parts:
    for row in site("""
        select site_id, airport_site_id, list(month) as x, list(hour) as y,
            list(round(100 * sky_cover)) as z
        from sky_cover_by_hour_month group by all"""):
        yield Chart(
            "Sky cover by hour and month",
            f"The mean share of the sky under cloud, as reported at {row['airport_site_id']}.",
            [heatmap(row["x"], row["y"], row["z"], "%")],
            "Month",
            "Hour (local standard time)",
            {"xaxis": MONTH_AXIS},
            is_extra=True,
        )


def _typical_years(site: Site) -> Table:
    kinds = site(f"from typical_years {_BEST} order by kind, month").by("kind")
    header: list[str] = []
    rows = []
    for kind, months in kinds.items():
        header, [years] = by_month(months, {f"{kind.upper()} year": "{year}"})
        rows.append([*years, f"{months.first['ghi_miss_pct']:+z.1f}"])
        if kind == "p50" and "ghi_anomaly_pct" in months.names:
            _, off = by_month(months, {"Its GHI off the mean (%)": "{ghi_anomaly_pct:+z.1f}"})
            rows += [[*row, ""] for row in off]
    return Table(
        "Typical years",
        "The year that each month of a weather file is taken from, by the Sandia method, and how "
        "far the year's GHI is from its target. The P50 year's months are also set against their "
        "long-term means.",
        [*header, "Off target (%)"],
        rows,
    )
