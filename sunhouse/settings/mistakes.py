"""Words what is wrong with the settings: the place, the cause and the fix, each once."""

import re
from collections.abc import Iterator, Sequence
from difflib import get_close_matches
from tomllib import TOMLDecodeError
from typing import Any

from pydantic import ValidationError

_TEXT_OR_COMMENT = re.compile(r""""(?:[^"\\]|\\.)*"|'[^']*'|#.*""")
_VALUE_ENDS = r"\s*(?:$|[}\]]|,\s*(?:$|\w+\s*=))"
# These are looked for in the line that the parser names, outside its quoted text.
_SLIPS = {
    r"^\s*```": "it has the backticks that fence an example. Remove those lines.",
    r"\r": "its lines end in bare carriage returns. Save it with Unix or Windows line endings.",
    "[\u2018-\u201f\u00ab\u00bb]": (
        'it has curly quotes, as a word processor types them. Use straight ones (").'
    ),
    "[\u2010-\u2015\u2212]": "it has a typographic dash. Use a plain minus sign (-).",
    "[\u00a0\u2000-\u200b\u202f]": "it has a non-breaking or invisible space. Type the line again.",
    rf"=\s*\d\d?:\d\d{_VALUE_ENDS}": 'a time of day needs quotes, as in "9:00".',
    r"=\s*-?\d+,\d+\s*$": "it has a decimal comma. Use a point, as in 40.05.",
    rf"=\s*(?:True|False|TRUE|FALSE){_VALUE_ENDS}": "write true and false in lower case.",
    r"=\s*(?!true\b|false\b)[A-Za-z*]": 'text needs quotes, as in site = "roof".',
}
BACKSLASH = (
    "a backslash between double quotes starts an escape. Write paths with forward slashes, from "
    'the inbox down, as in "roof/*.csv"; put other text in single quotes.'
)


def explain_syntax(file_name: str, text: str, error: TOMLDecodeError) -> str:
    """The parser says what it expected; this says what was typed."""
    lines = text.rstrip().split("\n")
    found = re.search(r"at line (\d+)", str(error))
    number = min(int(found[1]), len(lines)) if found else len(lines)
    line = lines[number - 1].rstrip("\r")
    bare = _TEXT_OR_COMMENT.sub(lambda part: "" if part[0][0] == "#" else '""', line)
    if re.search(r'"[^"]*\\', line) and re.search("(?i)hex value|escape|'\\\\'", str(error)):
        cause: str | None = BACKSLASH
    elif "Cannot overwrite a value" in str(error):
        cause = (
            "a key is set twice in one table. Keep one; if they are lists such as dismiss, exclude "
            "or adjust, put all their rules between one pair of square brackets."
        )
    elif line.replace('\\"', "").count('"') % 2 and not line.count('"') % 2:
        cause = BACKSLASH
    else:
        cause = next((fix for slip, fix in _SLIPS.items() if re.search(slip, bare)), None)
    if cause is None:
        return f"{file_name} is not valid TOML: {error}."
    return f"{file_name}, line {number}, is not valid TOML: {cause}"


def explain_values(label: str, given: object, error: ValidationError) -> str:
    """One line for each wrong key, however many types the key could have had."""
    by_place: dict[str, list[Any]] = {}
    for failure in error.errors():
        by_place.setdefault("".join(_steps(given, failure)).lstrip("."), []).append(failure)
    return "\n".join(
        f"{label}{', ' if place else ''}{place}: {_cause(failures)}"
        for place, failures in by_place.items()
    )


def _steps(given: Any, failure: Any) -> Iterator[str]:
    """Pydantic's path also names the members of a union, which are not in what the user wrote."""
    for step in failure["loc"]:
        if isinstance(step, int):
            given = given[step] if isinstance(given, list) and step < len(given) else None
            yield f"[{step + 1}]"
        elif isinstance(given, dict) and (step in given or failure["type"] == "missing"):
            given = given.get(step)
            yield f".{step}"


def _cause(failures: Sequence[Any]) -> str:
    kinds, written = {failure["type"] for failure in failures}, failures[0]["input"]
    if own := [failure["msg"] for failure in failures if failure["type"] == "value_error"]:
        return str(own[0]).removeprefix("Value error, ")
    if kinds == {"missing"}:
        return "this key is required."
    if kinds == {"literal_error"} and isinstance(written, str):
        expected = " ".join(failure["ctx"]["expected"] for failure in failures)
        if choices := re.findall(r"'([^']*)'", expected):
            return _unknown_choice(written, choices)
    if all(kind.startswith("date_") for kind in kinds):
        return f"give a date as year-month-day, such as 2020-06-01, not {written}."
    first, *others = dict.fromkeys(failure["msg"] for failure in failures)
    wanted = " or ".join([first, *(other.removeprefix("Input should be ") for other in others)])
    return f"{wanted}, not {written!r}."


def _unknown_choice(written: str, choices: Sequence[str]) -> str:
    nearest = get_close_matches(written.lower(), choices, n=1, cutoff=0.7) or [
        choice for choice in choices if len(written) > 2 and written.lower() in choice
    ]
    hint = f' Did you mean "{nearest[0]}"?' if len(nearest) == 1 else ""
    listed = ", ".join(f'"{choice}"' for choice in choices)
    return f'"{written}" is not known.{hint} Use one of {listed}.'
