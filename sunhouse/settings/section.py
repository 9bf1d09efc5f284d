"""What every part of the settings has in common."""

from difflib import get_close_matches
from typing import Annotated, Any, ClassVar

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, model_validator

from sunhouse.seeds import seed_rows


def _not_derived(product: str) -> str:
    """A reserved pattern keeps its ending; a reserved name keeps all that start with it."""
    for row in seed_rows("derivations"):
        start, is_pattern, ending = row["name_pattern"].partition("{}")
        is_taken = product.endswith(ending) if is_pattern else product.startswith(start)
        if is_taken and row["is_reserved"] == "true":
            raise ValueError(f'"{product}" is a name kept for series that Sunhouse derives')
    return product


Name = Annotated[str, Field(min_length=1, max_length=200)]
Product = Annotated[Name, AfterValidator(_not_derived)]
Share = Annotated[float, Field(gt=0, le=1)]
Positive = Annotated[float, Field(gt=0)]
Zenith = Annotated[float, Field(gt=0, le=90)]


class Section(BaseModel):
    """A table of `sunhouse.toml`. The docstring under each key is its line in the manual."""

    heading: ClassVar[str] = ""
    """Of a table whose keys are often put under another one."""
    model_config = ConfigDict(
        extra="forbid",
        frozen=True,
        allow_inf_nan=False,
        validate_default=True,
        use_attribute_docstrings=True,
    )

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, given: Any) -> Any:
        known = [field.alias or name for name, field in cls.model_fields.items()]
        for key in given if isinstance(given, dict) else ():
            if key not in known:
                nearest = get_close_matches(key, known, n=1, cutoff=0.5)
                hint = f'Did you mean "{nearest[0]}"?' if nearest else f"Use {', '.join(known)}."
                for other in () if nearest else Section.__subclasses__():
                    if other.heading and key in other.model_fields:
                        hint = f"It belongs under {other.heading}. Here, u{hint[1:]}"
                raise ValueError(f'unknown key "{key}". {hint}')
        return given
