"""SQL text as the user wrote it: its statements, and errors that point at a place in it."""

import codecs
from dataclasses import dataclass

import duckdb

from sunhouse.errors import SunhouseError, UsageError

_EXCERPT_WIDTH = 100


@dataclass(frozen=True)
class Script:
    label: str
    """What the user calls it: a file's name, "query" or "standard input"."""
    text: str

    @classmethod
    def decoded(cls, label: str, data: bytes) -> "Script":
        """From a file's bytes, as editors and PowerShell save them."""
        is_wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        try:
            text = data.decode("utf-16" if is_wide else "utf-8-sig")
        except UnicodeDecodeError as error:
            line = data.count(b"\n", 0, error.start) + 1
            raise UsageError(f"{label}, line {line}: not UTF-8. Save it as UTF-8.") from None
        return cls(label, text.replace("\r\n", "\n").replace("\r", "\n"))

    def error(self, message: str, start: int, length: int = 1) -> SunhouseError:
        """An error that quotes the line around character `start`, and underlines the place."""
        line_start = self.text.rfind("\n", 0, start) + 1
        number, column = self.text.count("\n", 0, start) + 1, start - line_start
        line = self.text[line_start:].partition("\n")[0].replace("\t", " ")
        skipped = max(0, column - _EXCERPT_WIDTH // 2) if len(line) > _EXCERPT_WIDTH else 0
        excerpt = line[skipped : skipped + _EXCERPT_WIDTH]
        indent = column - skipped
        carets = " " * indent + "^" * max(1, min(length, len(excerpt) - indent))
        return SunhouseError(
            f"{self.label}, line {number}, column {column + 1}: {message}\n"
            f"  {number} | {excerpt}\n  {' ' * len(str(number))} | {carets}"
        )


@dataclass(frozen=True)
class Statement:
    script: Script
    start: int
    end: int
    translation: str | None = None
    """DuckDB's SQL for it, if it was written in another dialect."""

    @property
    def written(self) -> str:
        return self.script.text[self.start : self.end]

    @property
    def sql(self) -> str:
        return self.translation or self.written


def characters_in(text: str, n_bytes: int) -> int:
    """DuckDB counts bytes of UTF-8 where Python counts characters."""
    return len(text.encode()[:n_bytes].decode(errors="ignore"))


def _tokens(text: str) -> list[tuple[int, bool]]:
    """Where each token starts, and whether it ends a statement. Comments are left out."""
    data, tokens, n_bytes, n_characters = text.encode(errors="replace"), [], 0, 0
    for offset, kind in duckdb.tokenize(data.decode()):
        n_characters += len(data[n_bytes:offset].decode(errors="ignore"))
        n_bytes = offset
        if kind != duckdb.token_type.comment:
            tokens.append((n_characters, data[offset : offset + 1] == b";"))
    return tokens


def statements(script: Script) -> list[Statement]:
    """The statements of a script in DuckDB's own dialect."""
    found, start = [], None
    for position, is_semicolon in [*_tokens(script.text), (len(script.text), True)]:
        if is_semicolon and start is not None:
            found.append(Statement(script, start, position))
            start = None
        elif not is_semicolon and start is None:
            start = position
    return found


def is_finished(text: str) -> bool:
    """Whether the text ends with a semicolon that is outside any string or comment."""
    tokens = _tokens(text)
    return bool(tokens) and tokens[-1][1]
