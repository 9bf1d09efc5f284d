"""`sunhouse export`."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from sunhouse.commands import HERE, WorkspaceOption
from sunhouse.errors import UsageError
from sunhouse.warehouse import connect
from sunhouse.workspace import Workspace


def command(
    what: Annotated[
        str,
        typer.Argument(
            help="A published table; `grids` for monthly NetCDF; `sam` for a weather file."
        ),
    ] = "grids",
    format: Annotated[Literal["parquet", "csv"], typer.Option(help="For a table.")] = "parquet",
    site: Annotated[str | None, typer.Option(help="For sam.")] = None,
    product: Annotated[str | None, typer.Option(help="For sam, or to export one grid.")] = None,
    year: Annotated[int | None, typer.Option(help="For sam; else the whole record.")] = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="DIR", help="Else the workspace's exports/."),
    ] = None,
    workspace: WorkspaceOption = HERE,
) -> None:
    """Write grids as NetCDF, a table as Parquet or CSV, or an hourly series for SAM."""
    from sunhouse.export.grids import export_grids
    from sunhouse.export.sam import export_sam
    from sunhouse.export.tables import export_table

    root = Workspace.at(workspace).root
    folder = output or root / "exports"
    with connect(root) as warehouse:
        if what == "grids":
            if not (paths := list(export_grids(warehouse, product, folder))):
                raise UsageError("the warehouse has no such grid. Name a table to export, or sam.")
            print(f"Wrote {len(paths)} monthly files to {folder}.")
        elif what == "sam":
            if not (site and product):
                raise UsageError("sam needs --site and --product.")
            path, n_missing = export_sam(warehouse, site, product, year, folder)
            print(
                f"Wrote {path}."
                + f" {n_missing:,} hours have no usable value, and no row." * bool(n_missing)
            )
        else:
            print(f"Wrote {export_table(warehouse, what, format, folder)}.")
