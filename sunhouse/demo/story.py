"""The demo's first lines: what Sunhouse made of the project at Mesa, read from its tables."""

import os
from pathlib import Path

from sunhouse.demo.scenes.campaign import SITE_ID
from sunhouse.export.weather import Call, export_weather
from sunhouse.summary.text import wrapped
from sunhouse.warehouse import connect
from sunhouse.workspace import Workspace

_SENTENCES = """
select
    format(
        'Mesa has {} years from a satellite, and {} months from a mast.',
        n_years,
        (select 1 + date_diff('month', first_date, last_date) from series
         where site_id = $site and kind = 'ground' and variable = 'ghi')
    ),
    (
        select string_agg(format(
            'The mast''s sensor reads {:+.0f}% from {}; those days are kept out of the correction.',
            size_pct, from_date
        ), ' ')
        from sensor_faults where site_id = $site
    ),
    format(
        'By {}, P50 is {:,.0f} and P90 {:,.0f} kWh/m2 a year.', product, p50_kwh_m2, p90_kwh_m2
    )
from assessments
where site_id = $site and variable = 'ghi' and horizon_years = 1
"""


def tell(workspace: Workspace) -> list[str]:
    """Writes Mesa's P90 weather file, and returns the story's lines."""
    folder = workspace.root / "exports"
    with connect(workspace.root) as warehouse:
        found = warehouse.execute(_SENTENCES, {"site": SITE_ID}).fetchall()
        sentences = [sentence for row in found for sentence in row if sentence]
        if found:
            list(export_weather(warehouse, Call("sam", SITE_ID, None, None, False, "p90", folder)))
            path = max(folder.glob("*_p90_sam.csv"), key=os.path.getmtime)
            sentences.append(f"Its P90 year, for SAM: {Path(*path.parts[-2:])}")
    return [
        line
        for number, sentence in enumerate(sentences, 1)
        for line in wrapped(sentence, f"  {number}. ", " " * 5)
    ]
