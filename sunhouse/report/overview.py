"""The overview's charts, which compare the sites."""

import numpy as np

from sunhouse.report import grids, networks
from sunhouse.report.maps import dots, interpolated, map_chart
from sunhouse.report.parts import (
    DIVERGING,
    KWH_M2,
    MONTHS,
    SEQUENTIAL,
    SIGNS,
    W_M2,
    Chart,
    Parts,
    Spec,
    colour_bar,
    guide,
    line,
    notes,
    second_axis,
    signed_heatmap,
    style,
    symmetric_limit,
    table,
)
from sunhouse.report.patterns import SURFACE_AXES
from sunhouse.report.reading import Reader, Rows

# With fewer, contours show where the stations happen to be, and not the climate.
FEWEST_FOR_CONTOURS = 15
# A product can show what the coast does only with enough sound stations, both on it and inland.
_SEES_THE_COAST = """(
    select product from coast_profile inner join sites using (site_id) where is_fitted
    group by product
    having count(distinct site_id) >= 5 and bool_or(is_coastal) and not bool_and(is_coastal))"""
SIMULATED = """
select site_id from sites where is_simulated
union select site_id from series where starts_with(product, 'simulated_')"""


def _map(read: Reader) -> Parts:
    rows = read("""
        select *, energy_kwh_m2 is not null as has_mean
        from sites left join (from best_estimates where variable = 'ghi') using (site_id)
        where latitude is not null and longitude is not null
        qualify count(*) over () > 1 order by site_id""")
    traces, caption = [], "The mean daily insolation of each site's best estimate."
    if own := rows.where("has_mean", True):
        traces.append(dots(own, "energy_kwh_m2", f"{KWH_M2} a day", colorscale=SEQUENTIAL))
    if own := rows.where("has_mean", False):
        cross = {"text": own["name"], "marker": {"size": 8, "color": "#555", "symbol": "x"}}
        traces.append(line(own["longitude"], own["latitude"], "", "markers", **cross))
        caption += " A cross marks a site that lacks some month of the year."
    if rows:
        yield map_chart("Sites", caption, {"": traces}, rows["longitude"], rows["latitude"], True)


def _coast(read: Reader) -> Parts:
    profile = read(f"""
        from coast_profile semi join (from shown where kind != 'corrected')
            using (site_id, product, variable)
        where coast_km is not null and product in {_SEES_THE_COAST}
        order by product, coast_km""")
    km = "Distance from the coast (km)"
    for product, rows in profile.by("product").items():

        def stations(column: str, name: str, n: int, own: Rows = rows) -> Spec:
            return line(own["coast_km"], own[column], name, "markers", text=own["site_id"]) | style(
                n
            )

        traces = [
            stations("mbe_pct", name, n, own)
            for n, name in enumerate(("Sound stations", "Faulty or short"))
            if (own := rows.where("is_fitted", not n))
        ]
        for fit in read("from coast_decay where product = $product", product=product):
            x = np.linspace(0, max(rows["coast_km"]), 300)
            y = fit["amplitude_pct"] * np.exp(-x / fit["length_km"]) + fit["inland_pct"]
            name = f"Decay over {fit['length_km']:.0f} km"
            traces.append(guide(x.round(2).tolist(), y.round(3).tolist(), name))
        caption = "Each station's mean bias. Only the sound ones enter a fitted line."
        title = f"Bias of {product} and the coast"
        yield Chart(title, caption, traces, km, "Bias (%)", {"showlegend": True})
        means = [
            stations("reference_mean_w_m2", "Ground", 0),
            stations("estimate_mean_w_m2", product, 1),
        ]
        layout: Spec = {}
        if any(rows["sky_cover"]):
            means.append(stations("sky_cover", "Sky cover", 4) | {"yaxis": "y2"})
            layout["yaxis2"] = second_axis("Sky cover (0-1)")
        caption = "Each station's mean beside the estimate's, over the pairs that they share."
        yield Chart(
            f"Sunshine and the coast, {product}", caption, means, km, f"GHI ({W_M2})", layout
        )


def _pooled_surfaces(read: Reader) -> Parts:
    for row in read(f"""
        with places as (
            select site_id, product, reference,
                case when product not in {_SEES_THE_COAST} then 'all stations'
                    when is_coastal then 'coastal' else 'inland' end as place
            from coast_profile inner join sites using (site_id) where is_fitted
        ),
        stations as (
            select *, count(distinct site_id) over (partition by product, place) as n_sites
            from places
        ),
        bins as (
            select product, place, n_sites, signed_cos_zenith as x, clear_sky_index as y,
                100 * sum(n * mbe_w_m2) / nullif(sum(n * reference_mean_w_m2), 0) as z
            from error_surface inner join stations using (site_id, product, reference)
            where n_sites > 1 and clear_sky_index < 1.3 group by all
        )
        select product, place, n_sites, list(x) as x, list(y) as y, list(round(z, 1)) as z
        from bins group by all order by product, place"""):
        yield Chart(
            f"Pooled error surface, {row['product']}, {row['place']}",
            f"Bias by the sun's height and the sky, over {row['n_sites']} sound stations. {SIGNS}",
            signed_heatmap(row["x"], row["y"], row["z"], "%", symmetric_limit(row["z"], 10)),
            *SURFACE_AXES,
        )


def _across_sites(read: Reader) -> Parts:
    said = "from findings where site_id is null and topic != 'network'"
    yield notes(read(f"{said} order by position, product, message"))
    yield from _map(read)
    yield from _coast(read)
    yield from _pooled_surfaces(read)
    yield table(
        "Corrections across stations",
        "The stations' mean bias before and after correction, and at how many of them it shrank "
        "or grew. Evenings and summer mornings are hours in which satellites often err.",
        read("""
            select *, replace(subset, '_', ' ') as hours from correction_summary where n_sites > 1
            order by product, subset"""),
        {
            "Product": "{product}",
            "Pairs": "{hours}",
            "Stations": "{n_sites}",
            "Bias before (%)": "{raw_mbe_pct:+z.1f}",
            "Bias after (%)": "{mbe_pct:+z.1f}",
            "Better": "{n_better}",
            "Worse": "{n_worse}",
        },
    )


def _contours(read: Reader) -> Parts:
    means = read(f"""
        select product || if(is_typical_year, ', typical years', '') as title, month, longitude,
            latitude, energy_mj_m2 / 3.6 as insolation
        from climatology_monthly
        inner join shown using (site_id, product, variable) inner join sites using (site_id)
        where variable = 'ghi' and made_by != 'corrected'
        qualify count(distinct (longitude, latitude)) over (partition by title, month)
            >= {FEWEST_FOR_CONTOURS}
        order by title, month, site_id""")
    looks = {"type": "contour", "colorscale": SEQUENTIAL, "connectgaps": False, "opacity": 0.85}
    looks |= {"colorbar": colour_bar(f"{KWH_M2} a day"), "name": ""}
    dot = {"marker": {"size": 3, "color": "#111"}, "hoverinfo": "skip"}
    for product, rows in means.by("title").items():
        layers = {
            MONTHS[month - 1]: [
                mesh | looks,
                line(own["longitude"], own["latitude"], "", "markers", **dot),
            ]
            for month, own in rows.by("month").items()
            if (mesh := interpolated(own["longitude"], own["latitude"], own["insolation"]))
        }
        if layers:
            caption = "Straight lines between the stations, which are dots; terrain is ignored."
            title = f"Monthly means, {product}"
            yield map_chart(title, caption, layers, rows["longitude"], rows["latitude"])


def _coherence(read: Reader) -> Parts:
    """Petersen's maps, of the one series at each site whose trend can be trusted."""
    classes = read("""
        select month, trends.longitude, trends.latitude, confidence_class_adjusted as class,
            case sign(class) when 1 then 'triangle-up' when -1 then 'triangle-down'
                else 'circle' end as symbol,
            format('{}, {}', name, product) || coalesce(
                format(' ({:.0f}% of {} neighbours agree)', agreeing_pct, n_neighbours), '') as name
        from trend_coherence as trends inner join sites using (site_id)
        semi join (from site_trends where not has_break and fault is null)
            using (site_id, product, variable)
        where month > 0
        qualify count(distinct site_id) over () >= 5 order by month, site_id""")
    scale = {"colorscale": DIVERGING, "cmin": -99, "cmax": 99}
    layers = {
        MONTHS[month - 1]: [dots(own, "class", "% confidence", symbol=own["symbol"], **scale)]
        for month, own in classes.by("month").items()
    }
    caption = (
        "Triangles point up for brightening and down for dimming, at 90, 95 or 99% one-sided "
        "confidence; a circle is neither. That is a weaker test than the one on a site's page. "
        "Each site's series is the one whose trend its page quotes, and a site whose trend is not "
        "to be trusted is left out."
    )
    if layers:
        title = "Trends by calendar month"
        yield map_chart(title, caption, layers, classes["longitude"], classes["latitude"])


def _climate(read: Reader) -> Parts:
    yield from networks.figures(read, is_leading=False)
    yield from _contours(read)
    yield from _coherence(read)


SECTIONS = {"Across sites": _across_sites, "Climate": _climate, "Grids": grids.figures}
