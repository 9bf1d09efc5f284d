"""Text for a terminal."""

import sys
import textwrap
from shutil import get_terminal_size

WIDTH = 100
_INVISIBLE = dict.fromkeys([*range(32), *range(127, 160)], "?")


def plain(text: str) -> str:
    """Users' text cannot move the cursor."""
    return text.translate(_INVISIBLE)


def width() -> int:
    return min(max(get_terminal_size().columns, 40), WIDTH) if sys.stdout.isatty() else WIDTH


def wrapped(text: str, first: str = "", rest: str = "  ") -> list[str]:
    return textwrap.wrap(
        plain(text), width(), initial_indent=first, subsequent_indent=rest, break_on_hyphens=False
    )


def paragraph(text: str, first: str = "  ", rest: str = "    ") -> str:
    return "\n".join(wrapped(text, first, rest))


def counted(n: int, noun: str) -> str:
    return f"{n:,} {noun}{'s' * (n != 1)}"
