"""`sunhouse export`."""

from pathlib import Path
from typing import Annotated, Literal, cast

import typer

from sunhouse.commands import HERE, WorkspaceOption, warn_if_out_of_date
from sunhouse.errors import UsageError
from sunhouse.warehouse import connect
from sunhouse.workspace import Workspace


def command(
    what: Annotated[
        str,
        typer.Argument(
            help="A published table; `grids` for monthly NetCDF; `sam`, `epw` or `pvsyst` for a "
            "weather file."
        ),
    ] = "grids",
    format: Annotated[Literal["parquet", "csv"], typer.Option(help="For a table.")] = "parquet",
    site: Annotated[str | None, typer.Option(help="For a weather file.")] = None,
    product: Annotated[
        str | None, typer.Option(help="Else the site's best estimate, or every grid.")
    ] = None,
    year: Annotated[int | None, typer.Option(help="A weather file of this year.")] = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="DIR", help="Else the workspace's exports/."),
    ] = None,
    workspace: WorkspaceOption = HERE,
    each_year: Annotated[
        bool, typer.Option("--each-year", help="A weather file for each year.")
    ] = False,
    typical: Annotated[
        Literal["p50", "p75", "p90", "p99"] | None,
        typer.Option(case_sensitive=False, help="A weather file of a typical year."),
    ] = None,
) -> None:
    """Write grids as NetCDF, a table as Parquet or CSV, or weather files for simulators."""
    from sunhouse.export.grids import export_grids
    from sunhouse.export.tables import export_table

    root = Workspace.at(workspace).root
    folder = output or root / "exports"
    with connect(root) as warehouse:
        if what == "grids":
            if not (paths := list(export_grids(warehouse, product, folder))):
                raise UsageError(
                    "the warehouse has no such grid. Name a table, sam, epw or pvsyst."
                )
            print(f"Wrote {len(paths)} monthly files to {folder}.")
        elif what in ("sam", "epw", "pvsyst"):
            from sunhouse.export.weather import Call, export_weather

            if not site:
                raise UsageError(f"{what} needs --site.")
            layout = cast(Literal["sam", "epw", "pvsyst"], what)
            call = Call(layout, site, product, year, each_year, typical, folder)
            for line in export_weather(warehouse, call):
                print(line)
        else:
            print(f"Wrote {export_table(warehouse, what, format, folder)}.")
    warn_if_out_of_date(workspace)
