"""The readings around a fault. The report and the workbench share these charts."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import pairwise
from statistics import median_low

from sunhouse.report.parts import W_M2, Chart, Parts, Spec, guide, line, style
from sunhouse.report.reading import Record, Rows, Site

_SHORT_DAYS, _DAILY_DAYS = 8, 4000
_MOST_FAULTS, _MOST_OTHERS = 4, 3
Days = tuple[date, date]
_WEATHER = {
    "temperature": ("temperature_c", "Temperature (C)"),
    "dew_point": ("dew_point_c", "Dew point (C)"),
    "relative_humidity": ("relative_humidity_pct", "Relative humidity (%)"),
    "pressure": ("pressure_kpa", "Pressure (kPa)"),
    "wind_speed": ("wind_speed_m_s", "Wind speed (m/s)"),
}
_OTHERS = f"""(
    select product from shown
    where site_id = $site and variable = $variable and product != $product and derivation is null
    order by kind != 'ground', kind != 'satellite', n_days desc, product limit {_MOST_OTHERS})"""
_READINGS = f"""
    with readings as (
        select product, variable, value_w_m2, start_utc + to_minutes((60 * utc_offset_h)::integer)
            + to_seconds(if(is_snapshot, 0, step_s // 2)) as time
        from samples inner join sites using (site_id)
        where site_id = $site and resolution = 'sample'
            and start_utc between $first - 1 and $last + 2
            and (product = $product and variable in ('ghi', 'dni', 'dhi', $variable)
                or variable = $variable and product in {_OTHERS})
    )
    select product || ' ' || quantity(variable) as name,
        date_trunc('second', avg(time)) as time, round(avg(value_w_m2), 1) as value
    from readings where time::date between $first and $last
    group by product, variable, time_bucket(interval 10 minute, readings.time)
    order by product != $product, variable != $variable, name, 2"""
_CLEAR_SKY = """
    select distinct start_local + interval 30 minute as time, round(clear_sky_w_m2) as value
    from hourly where site_id = $site and product = $product and variable = $variable
        and start_utc between $first - 1 and $last + 2
        and start_local::date between $first and $last order by time"""
# The days or months that QC has kept, and those that it has not: they may be the fault's own.
_OWN = """
    with days as (
        select (start_utc + to_minutes((60 * utc_offset_h)::integer))::date as day, count(*) as n,
            sum(value_w_m2 * coalesce(step_s / 86400, 1)) as value
        from samples inner join sites using (site_id)
        where site_id = $site and product = $product and variable = $variable
            and start_utc between $first - 1 and $last + 2
        group by day
        qualify n >= 0.8 * median(n) over (partition by date_trunc('month', day))
    )
    select $product as name, date, round(coalesce(value_w_m2, value), 1) as value
    from (select date_trunc('{span}', day)::date as date, avg(value) as value from days group by 1)
    full join (select date, value_w_m2 from {table}
        where site_id = $site and product = $product and variable = $variable) using (date)
    where date between $first and $last order by date"""
# Beside another record, only the clearer days are steady enough to show a level.
_LEVELS = f"""
    select product as name, date, round(value / value_w_m2, 3) as ratio
    from ({_OWN}) inner join {{table}} using (date)
    where site_id = $site and variable = $variable and product in {_OTHERS} and value_w_m2 > 10
    window own as (partition by product, date_trunc('month', date))
    qualify value_w_m2 >= 0.85 * max(value_w_m2) over own and value >= 0.7 * max(value) over own
    order by product, date"""
_AIR = """
    select product as name, start_local as time, {column} as value from hourly_weather
    where site_id = $site and product = $product and $variable is not null
        and start_local::date between $first and $last order by time"""
# Shade may fall in only a part of the year, and then shows best in the middle of that season.
_SUNNIEST = """
    with season as (
        select month, round(sum(cos(2 * pi() * (own - month) / 12)), 6) as nearness
        from (select distinct unnest(months) as own from shading
            where site_id = $site and product = $product), range(1, 13) as calendar(month)
        group by month having count(*) < 12
    )
    select date from (
        select start_local::date as date, sum(value_w_m2) as total from hourly
        where site_id = $site and product = $product and variable = $variable
            and start_utc between $first and $last group by all)
    order by month(date) is distinct from (select arg_max(month, (nearness, month)) from season),
        sum(total) over (order by date range between current row and interval 2 day following)
        desc, date limit 1"""


def _layout(periods: Sequence[Record], first: date, last: date) -> Spec:
    shade: Spec = {"type": "rect", "yref": "paper", "y0": 0, "y1": 1, "layer": "below"}
    shade |= {"fillcolor": "#ffe2b0", "opacity": 0.6, "line": {"width": 0}}
    shapes = [
        shade | {"x0": str(own["from_date"]), "x1": str(own["to_date"] + timedelta(1))}
        for own in periods
    ]
    axis = {"type": "date", "range": [str(first), str(last + timedelta(1))]}
    return {"xaxis": axis, "shapes": shapes, "showlegend": True}


def _broken(rows: Rows, x: str, y: str) -> tuple[list[object], list[object]]:
    """With a break wherever readings are missing, which a line would otherwise bridge."""
    times = [row[x] for row in rows]
    gaps = [later - earlier for earlier, later in pairwise(times)]
    usual = median_low(gaps or [timedelta(0)])
    breaks = {n + 1 for n, gap in enumerate(gaps) if gap > 1.6 * usual}
    xs, ys = (
        [own for n, value in enumerate(rows[name]) for own in [None] * (n in breaks) + [value]]
        for name in (x, y)
    )
    return xs, ys


def _lines(rows: Rows, x: str, y: str, mode: str) -> list[Spec]:
    lines = []
    for n, (name, own) in enumerate(rows.by("name").items()):
        xs, ys = _broken(own, x, y) if mode == "lines" else (own[x], own[y])
        lines.append(line(xs, ys, name, mode, **style(n, 4, 1.4)))
    return lines


@dataclass(frozen=True)
class _Case:
    site: Site
    product: str
    periods: Sequence[Record]

    @property
    def variable(self) -> str:
        return str(self.periods[0]["variable"])

    @property
    def name(self) -> str:
        own = self.variable
        return f"{self.product} {own.upper() if len(own) == 3 else own.replace('_', ' ')}"

    def read(self, query: str, days: Days) -> Rows:
        keys = {"site": self.site.site_id, "product": self.product, "variable": self.variable}
        return self.site.reader(query, **keys, first=days[0], last=days[1])

    def chart(self, title: str, caption: str, traces: list[Spec], unit: str, days: Days) -> Chart:
        caption += " The coloured band marks the period of the fault."
        layout = _layout(self.periods, *days)
        return Chart(f"{self.name}, {title}", caption, traces, "Date", unit, layout, is_wide=True)

    def weather(self, title: str, days: Days) -> Chart:
        column, unit = _WEATHER[self.variable]
        rows = self.read(_AIR.format(column=column), days)
        is_seen = any(value is not None for value in rows["value"])
        traces = _lines(rows, "time", "value", "lines") if is_seen else []
        return self.chart(title, "The line has a gap where days are left out.", traces, unit, days)

    def readings(self, title: str, days: Days) -> Chart:
        traces = _lines(self.read(_READINGS, days), "time", "value", "lines")
        if traces and (sky := self.read(_CLEAR_SKY, days)):
            traces.append(guide(*_broken(sky, "time", "value"), "Clear sky", opacity=0.5))
        caption = "The readings in local standard time, whether or not they passed QC."
        return self.chart(title, caption, traces, f"Irradiance ({W_M2})", days)

    def level(self, title: str, days: Days, span: str) -> Chart:
        names = {"span": span, "table": {"day": "daily", "month": "monthly"}[span]}
        ratios = self.read(_LEVELS.format(**names), days)
        if ratios:
            caption = "Its ratio to each other record in clear weather."
            traces = _lines(ratios, "date", "ratio", "markers")
            return self.chart(title, caption, traces, "Its level (ratio)", days)
        traces = _lines(self.read(_OWN.format(**names), days), "date", "value", "markers")
        return self.chart(
            title, "Its means, whether or not they passed QC.", traces, f"Mean ({W_M2})", days
        )


def figures(site: Site, product: str, periods: Sequence[Record]) -> Parts:
    """Each of the `periods` has a `variable`, `from_date` and `to_date`. The first one leads."""
    case, day = _Case(site, product, periods), timedelta(1)
    start, stop = periods[0]["from_date"], periods[0]["to_date"]
    near = start - day, min(stop, start + _SHORT_DAYS * day) + day
    if case.variable in _WEATHER:
        yield case.weather(f"around {start}", (near[0] - 2 * day, near[1] + 2 * day))
        return
    if not (
        record := site("from shown")
        .where("product", product)
        .where("variable", case.variable)
        .first
    ):
        return
    has_hours, is_short = record["resolution"] == "hour", stop - start < _SHORT_DAYS * day
    if has_hours and is_short:
        yield case.readings(f"around {start}", near)
        return
    end = max(own["to_date"] for own in periods)
    margin = max(60 * day, (end - start).days // 2 * day)
    wide = max(start - margin, record["first_date"]), min(end + margin, record["last_date"])
    is_long = record["resolution"] == "month" or end - start > _DAILY_DAYS * day
    yield case.level(f"from {start}", wide, "month" if is_long else "day")
    if has_hours and (sunniest := case.read(_SUNNIEST, (start, stop)).first):
        yield case.readings("on three sunny days", (sunniest["date"], sunniest["date"] + 2 * day))


def of_faults(site: Site) -> Parts:
    """For the site's longest faults, one of each kind and product."""
    found = site.if_built(
        "faults",
        """select site_id, product, list(struct_pack(variable, from_date, to_date)
            order by place_of(variable), from_date) as periods
        from faults semi join shown using (site_id, product) where not is_dismissed
        group by site_id, product, code order by sum(to_date - from_date) desc, product, code""",
    )
    for row in list(found)[:_MOST_FAULTS]:
        yield from figures(site, row["product"], row["periods"])
