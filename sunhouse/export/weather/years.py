"""Which hours of a record make a year of 8,760, and that year made whole."""

from calendar import month_abbr, month_name
from dataclasses import dataclass, field

import duckdb
import numpy as np
import pandas as pd

from sunhouse.export.weather.air import whole_air
from sunhouse.export.weather.gaps import MONTHS
from sunhouse.export.weather.light import whole_light
from sunhouse.export.weather.record import Record, Unfit

_NOMINAL = pd.date_range("2001-01-01", periods=len(MONTHS), freq="h")
_LONGEST_YEAR = pd.Timedelta(days=367)
_TARGET_PCT = 1
_P50_TARGET = (
    "The target can differ from the report's P50. It is for 365 days and counts every complete "
    "month and not only those of whole years."
)


@dataclass(frozen=True)
class Plan:
    hours: pd.DatetimeIndex
    """For each hour from 1 January to 31 December, the local hour of the record that it takes."""
    label: str
    """As in "the daylight hours of ..."."""
    name: str | None = None
    """Its part of the file's name."""
    is_typical: bool = False
    joints: list[int] = field(default_factory=list)
    """The hours that do not follow the one before, if the weather is to be smoothed there."""
    targets_kwh_m2: dict[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Year:
    record: Record
    plan: Plan
    values: pd.DataFrame
    """By the local hour that each row is written with."""
    notes: list[str]

    @property
    def source(self) -> str:
        """Readers tell a typical year by this."""
        return f"Sunhouse {self.record.product}{' typical year' * self.plan.is_typical}"


def _in_years(years: object) -> pd.DatetimeIndex:
    """Every hour of the calendar but those of 29 February, each in the year given for it."""
    parts = {"year": years, "month": _NOMINAL.month, "day": _NOMINAL.day, "hour": _NOMINAL.hour}
    return pd.DatetimeIndex(pd.to_datetime(pd.DataFrame(parts)))


def _joints(hours: pd.DatetimeIndex) -> list[int]:
    return [int(at) + 1 for at in np.flatnonzero(np.diff(hours.year))]


def _month_years(hours: pd.DatetimeIndex, otherwise: int) -> list[int]:
    """The year that gives each calendar month most of its hours."""
    years = [hours.year[hours.month == month] for month in range(1, 13)]
    return [int(np.bincount(own).argmax()) if len(own) else otherwise for own in years]


def calendar_year(record: Record, year: int) -> Plan:
    if year not in record.years:
        raise Unfit(f"{record} has no hourly GHI in {year}. It runs {record.span}.")
    return Plan(_in_years(year), str(year), str(year))


def only_year(record: Record) -> Plan | None:
    """The record itself, if it is a typical year or no longer than one, in the calendar's order."""
    first, last = record.lit_hours[[0, -1]]
    if record.is_typical:
        # A typical year that was put together in UTC has a few hours of each month in another year.
        given = record.light.index[record.light["ghi"].notna()]
        given = given[(given.month != 2) | (given.day != 29)]
        usual = np.array(_month_years(given, first.year))[MONTHS]
        is_lacking = ~_in_years(usual).isin(given)
        for year in given.year.unique():
            usual[is_lacking & _in_years(year).isin(given)] = year
        return Plan(_in_years(usual), "its typical year", is_typical=True)
    if last - first > _LONGEST_YEAR:
        return None
    # Hours that spill over New Year, as those of a file in UTC do, do not make a second year.
    years = record.lit_hours.year
    if (years != (usual_year := int(np.bincount(years).argmax()))).sum() < 24:
        return Plan(_in_years(usual_year), str(usual_year))
    hours = _in_years(first.year + (_in_years(first.year) < first.normalize()))
    return Plan(hours, f"the year from {first:%d %B %Y}", joints=_joints(hours))


def typical_year(record: Record, kind: str) -> Plan:
    rows = record.rows(
        "select year, target_ghi_kwh_m2, target_dni_kwh_m2 from typical_years "
        "where site_id = ? and product = ? and kind = ? order by month",
        kind,
    )
    if not rows:
        raise Unfit(f"{record} has no {kind.upper()} year. {_why_none(record, kind)}")
    hours = _in_years(np.array([row[0] for row in rows])[MONTHS])
    targets = {name: kwh for name, kwh in zip(("ghi", "dni"), rows[0][1:], strict=True) if kwh}
    return Plan(hours, f"its {kind.upper()} year", kind, True, _joints(hours), targets)


def _furthest_month(record: Record, kind: str) -> list[str]:
    try:
        rows = record.rows(
            "select month, ghi_anomaly_pct from typical_years where site_id = ? and product = ? "
            "and kind = ? and ghi_anomaly_pct is not null order by -abs(ghi_anomaly_pct), month",
            kind,
        )
    except duckdb.BinderException:
        return []  # An earlier release built the warehouse.
    return [
        f"The month furthest from its long-term GHI is {month_name[month]} ({pct:+z.1f}%)."
        for month, pct in rows[:1]
    ]


def _why_none(record: Record, kind: str) -> str:
    if record.rows("from typical_years where site_id = ? and product = ?"):
        return (
            f"It takes a one-year {kind.upper()} of GHI in `assessments`. Add more whole years if "
            "the site has none, and run `sunhouse refresh`."
        )
    if not record.weather:
        return (
            "It has no weather: add a file with hourly temperature and wind for this site (NSRDB, "
            f"POWER, or any table), or an airport within {record.settings.airport_km:g} km."
        )
    return (
        "Each calendar month must be complete in as many years as resource.min_years says, and "
        "have temperature and wind in one of them. Add more years, or give --year."
    )


def _about(record: Record, plan: Plan, light: pd.DataFrame) -> list[str]:
    simulated = "SIMULATED data. " * record.place.is_simulated
    made_of = f"{simulated}{record.product} at {record.place.site_id}: {plan.label}"
    if plan.is_typical:
        years = _month_years(plan.hours, 0)
        made_of += f" ({' '.join(f'{month_abbr[m]} {y}' for m, y in enumerate(years, 1))})"
    elif plan.hours[MONTHS == 1][0].is_leap_year:
        made_of += " without 29 February"
    totals = []
    for name in ("ghi", "dni"):
        kwh = light[name].sum() / 1000
        totals.append(f"{name.upper()} {kwh:.0f} kWh/m2")
        if target := plan.targets_kwh_m2.get(name):
            miss_pct = 100 * (kwh / target - 1)
            unmet = " as no real months come nearer" * bool(abs(miss_pct) > _TARGET_PCT)
            totals[-1] += f" ({miss_pct:+z.1f}% from its target of {target:.0f}{unmet})"
    months = _furthest_month(record, plan.name) if plan.name and plan.targets_kwh_m2 else []
    basis = [_P50_TARGET] if plan.name == "p50" else []
    return [f"{made_of}.", f"{' and '.join(totals)}.", *basis, *months, *record.doubts]


def whole_year(record: Record, plan: Plan) -> Year:
    light, about_light = whole_light(record, plan.hours, plan.label)
    air, about_air = whole_air(record, plan.hours, plan.label, plan.joints, plan.is_typical)
    values = pd.concat([light, air], axis=1)
    if plan.is_typical:
        values.index = _in_years(np.array(_month_years(plan.hours, 0))[MONTHS])
    return Year(record, plan, values, [*_about(record, plan, light), *about_light, *about_air])
