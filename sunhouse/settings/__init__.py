"""Reads and checks `sunhouse.toml`."""

import tomllib
from pathlib import Path
from typing import Annotated, Any, TypeVar

from pydantic import AfterValidator, ValidationError

from sunhouse.errors import UsageError
from sunhouse.settings.airports import MeyersDale
from sunhouse.settings.assessment import Assessment
from sunhouse.settings.checks import Checks
from sunhouse.settings.correction import Correction
from sunhouse.settings.downloads import Download
from sunhouse.settings.engine import Engine
from sunhouse.settings.grids import Grid, Resource
from sunhouse.settings.quality import Alignment, ClearSky, Qc, Validation
from sunhouse.settings.section import Name, Section
from sunhouse.settings.sites import Site
from sunhouse.settings.sources import Source
from sunhouse.settings.splices import Splice, Splicing, check_splices
from sunhouse.settings.trends import Trends
from sunhouse.settings.weather import Weather

_Section = TypeVar("_Section", bound=Section)


class Settings(Section):
    """The whole of `sunhouse.toml`."""

    sites: dict[Name, Site] = {}
    sources: list[Source] = []
    splices: Annotated[list[Splice], AfterValidator(check_splices)] = []
    downloads: list[Download] = []
    clear_sky: ClearSky = ClearSky()
    alignment: Alignment = Alignment()
    qc: Qc = Qc()
    checks: Checks = Checks()
    validation: Validation = Validation()
    correction: Correction = Correction()
    splicing: Splicing = Splicing()
    meyers_dale: MeyersDale = MeyersDale()
    trends: Trends = Trends()
    grid: Grid = Grid()
    resource: Resource = Resource()
    assessment: Assessment = Assessment()
    weather: Weather = Weather()
    engine: Engine = Engine()


def load_settings(path: Path) -> Settings:
    """The settings in `path`, or the defaults if there is no such file."""
    if not path.exists():
        return Settings()
    try:
        return checked(Settings, tomllib.loads(_text(path)), path.name)
    except tomllib.TOMLDecodeError as error:
        raise UsageError(f"{path.name} is not valid TOML: {error}.") from None


def checked(section: type[_Section], given: object, label: str) -> _Section:
    """`given` as that section, or an error that names each wrong key."""
    try:
        return section.model_validate(given)
    except ValidationError as error:
        raise UsageError("\n".join(_explain(label, e) for e in error.errors())) from None


def _text(path: Path) -> str:
    data = path.read_bytes()
    try:
        return data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise UsageError(f"{path.name}, line {line}: not UTF-8. Save the file as UTF-8.") from None


def _explain(file_name: str, error: Any) -> str:
    # Pydantic puts the members of a union into the path; they mean nothing to a user.
    steps = [s for s in error["loc"] if not any(mark in str(s) for mark in ("[", "constrained-"))]
    place = "".join(f"[{s + 1}]" if isinstance(s, int) else f".{s}" for s in steps).lstrip(".")
    message = error["msg"].removeprefix("Value error, ")
    if error["type"] == "missing":
        message = "this key is required."
    elif error["type"] != "value_error":
        message += f", not {error['input']!r}."
    return f"{file_name}{', ' if place else ''}{place}: {message}"
