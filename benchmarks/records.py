"""Takes real stations' records out of built studies, and writes them as a new workspace."""

import json
from pathlib import Path

import pandas as pd

import sunhouse

PLACE = ["latitude", "longitude", "elevation_m", "utc_offset_h"]
_STATIONS = """
select site_id, product, variable, kind, {columns}, latitude, longitude,
    coalesce(elevation_m, 0) as elevation_m, utc_offset_h
from {table}
inner join (select site_id, product, variable, kind from series where source_product is null
    and derivation is null and variable in ('ghi', 'dni', 'dhi')) using (site_id, product, variable)
inner join sites using (site_id)
where site_id in (select site_id from series where kind = 'ground') and {condition}"""
_LOCAL = "start_utc + to_minutes((60 * utc_offset_h)::integer) as time, value_w_m2"
_READINGS = {
    # What the provider, the settings or a copy has already disowned is not the station's record.
    "samples": (
        f"{_LOCAL}, case resolution when 'day' then '1d' when 'month' then '1mo' "
        "else divide(step_s, 60) || 'min' end as interval",
        "not regexp_matches(coalesce(failed_tests, ''), 'source_flag|exclusion|copied')",
    ),
    "hourly": (
        f"{_LOCAL}, '60min' as interval, zenith_deg",
        "coalesce(unusable_reason, '') not in ('source_flag', 'exclusion', 'copied')",
    ),
    "daily": ("date::timestamp as time, value_w_m2, '1d' as interval", "true"),
    "monthly": ("date::timestamp as time, value_w_m2, '1mo' as interval", "true"),
}


def read(studies: list[Path], table: str) -> pd.DataFrame:
    """One row per reading at a site that has a station, in local standard time."""
    columns, condition = _READINGS[table]
    query = _STATIONS.format(columns=columns, table=table, condition=condition)
    frames = []
    for study in studies:
        with sunhouse.connect(study) as warehouse:
            frames.append(warehouse.execute(f"{query} order by all").df())
    return pd.concat(frames, ignore_index=True)


def write(rows: pd.DataFrame, folder: Path) -> None:
    (folder / "inbox").mkdir(parents=True)
    lines = []
    for site_id, site in rows.groupby("site_id"):
        lines += [f"[sites.{site_id}]", *(f"{key} = {site[key].iloc[0]}" for key in PLACE)]
        for interval, own in site.groupby("interval"):
            name, keys = f"{site_id}_{interval}.parquet", ["product", "variable", "kind"]
            table = own.pivot_table("value_w_m2", "time", keys)
            series = [
                f'{{ column = "c{n}", product = "{p}", variable = "{v}", kind = "{k}" }}'
                for n, (p, v, k) in enumerate(table.columns)
            ]
            table.set_axis([f"c{n}" for n in range(len(series))], axis=1).reset_index().to_parquet(
                folder / "inbox" / name, index=False
            )
            source = {"files": name, "site": site_id, "time": "time", "time_zone": "site"}
            source |= {"stamp": "start", "interval": interval}
            lines += ["[[sources]]", *(f"{key} = {json.dumps(v)}" for key, v in source.items())]
            lines.append(f"series = [{', '.join(series)}]")
    (folder / "sunhouse.toml").write_text("\n".join(lines))
