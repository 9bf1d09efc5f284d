"""A station's instruments, as far as they reach into the reader's period."""

from datetime import datetime, time, timedelta

from sunhouse.report.parts import KWH_M2, MONTHS, Parts, Table, table
from sunhouse.report.reading import Record, Rows, Site

COMPARISONS = """
    select site_id, product, quantity(variable) as quantity, sum(n_days)::integer as n_days,
        weighted_avg(difference_pct, compared_kwh_m2) as difference_pct,
        weighted_avg(first_choice_pct, to_date - from_date + 1) as first_choice_pct,
        if(2 * sum(compared_kwh_m2 * is_decided::integer) > sum(compared_kwh_m2),
            'The median of all', 'Its twin') as others,
        if(count(*) > 1, arg_max(format('{:+.1f} in {}', difference_pct, strftime(date, '%b %Y')),
            (round(abs(difference_pct), 1), -epoch(date))), null) as furthest,
        min(from_date) >= first_day() and max(to_date) <= final_day() as is_within
    from sensor_comparisons where reaches(from_date, to_date) and n_days > 0
    group by site_id, product, variable order by place_of(variable), product"""
_EXCLUSIONS = """
    select *, product || ' ' || quantity(variable) as series from exclusions
    where variable is not null
    and reaches(from_local::date, (until_local - interval 1 microsecond)::date) and (
        months is null or list_has_any(months, (
            select list(month(greatest(from_local::date, first_day()) + to_days(n::integer)))
            from range(366) as year(n)
            where greatest(from_local::date, first_day()) + to_days(n::integer)
                < least(until_local, final_day() + interval 1 day))))
    order by rule_number, place_of(variable), product"""
_DISMISSED = """
    select site_id,
        product || ' ' || string_agg(quantity(variable), ', ' order by place_of(variable))
        as series, message, dismissal_reason as reason
    from faults where is_dismissed
    group by site_id, product, message, reason order by min(from_date), series"""


def figures(site: Site) -> Parts:
    yield instruments(site)
    yield comparisons(site.if_built("sensor_comparisons", COMPARISONS))
    yield exclusions(site)
    yield table(
        "Dismissed findings",
        "The checks found these, and the analyst has overruled them. The readings that a finding "
        "would leave out are kept.",
        site.if_built("faults", _DISMISSED),
        {"Series": "{series}", "Finding": "{message}", "The analyst's reason": "{reason}"},
    )


def instruments(site: Site) -> Table:
    return table(
        "Instruments",
        "As the station's settings list them. The uncertainty is one standard error.",
        site.if_built(
            "instruments",
            """
            select *, quantity(variable) as quantity, concat_ws(' ',
                'from ' || from_date, if(from_date is null, 'until ', 'to ') || to_date) as service
            from instruments where reaches(from_date, to_date)
            order by place_of(variable), product, from_date nulls first""",
        ),
        {
            "Sensor": "{product} {quantity}",
            "Model": "{model}",
            "Serial number": "{serial}",
            "In service": "{service}",
            "Calibrated": "{calibration_date}",
            "Uncertainty (%)": "{uncertainty_pct:.1f}",
        },
    )


def comparisons(rows: Rows) -> Table:
    return table(
        "Sensors against each other",
        "How far each sensor reads from the others while the sun is up. With three or more, or "
        "with GHI, DNI and DHI to add up, it is set against their median. The joined record, "
        "station, takes its first choice and fills the gaps from the next.",
        rows,
        {
            "Sensor": "{product} {quantity}",
            "Set against": "{others}",
            "Days": "{n_days:,}",
            "Difference (%)": "{difference_pct:+z.1f}",
            "Furthest month (%)": "{furthest}",
            "First choice (% of days)": "{first_choice_pct:.0f}",
        },
    )


def _when(rule: Record) -> str:
    start: datetime | None = rule["from_local"]
    end: datetime | None = rule["until_local"]
    is_by_day = all(moment.time() == time() for moment in (start, end) if moment)
    if end and is_by_day:
        end -= timedelta(days=1)
    first, last = (
        moment and f"{moment:%Y-%m-%d}" + ("" if is_by_day else f" {moment:%H:%M}")
        for moment in (start, end)
    )
    if first and last:
        dates = first if first == last else f"{first} to {last.removeprefix(first[:11])}"
    else:
        dates = f"from {first}" if first else f"until {last}" if last else ""
    months = ", ".join(MONTHS[month - 1] for month in rule["months"] or ())
    hours = [
        f"{side} {rule[f'{side}_time']:%H:%M}"
        for side in ("after", "before")
        if rule[f"{side}_time"] is not None
    ]
    return ", ".join(filter(None, [dates, months and f"in {months}", " and ".join(hours)]))


def exclusions(site: Site) -> Table:
    return table(
        "Exclusions",
        "Readings that the analyst has taken out, in local standard time. What a rule removed is "
        "counted over the whole record.",
        (
            rule | {"when": _when(rule) or "always", "series": rule["series"] or "none"}
            for rule in site.if_built("exclusions", _EXCLUSIONS)
        ),
        {
            "When": "{when}",
            "Reason": "{reason}",
            "Series": "{series}",
            "Readings removed": "{n_samples:,}",
            f"Energy removed ({KWH_M2})": "{removed_kwh_m2:,.2f}",
        },
    )
