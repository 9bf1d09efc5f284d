"""Translates other databases' SQL into DuckDB's, with sqlglot."""

import logging
from difflib import get_close_matches

from sqlglot import exp
from sqlglot.dialects.dialect import Dialect, Dialects
from sqlglot.errors import ErrorLevel, ParseError, SqlglotError, TokenError
from sqlglot.tokenizer_core import Token, TokenType

from sunhouse.errors import SunhouseError, UsageError
from sunhouse.sql.script import Script, Statement

_OTHER_NAMES = {"postgresql": "postgres", "mssql": "tsql", "sqlserver": "tsql", "mariadb": "mysql"}


def dialect_named(name: str) -> str:
    """sqlglot's name for the dialect that the user means."""
    known = sorted(dialect.value for dialect in Dialects if dialect.value)
    wanted = _OTHER_NAMES.get(name.lower(), name.lower())
    if wanted not in known:
        nearest = get_close_matches(wanted, known, n=1)
        hint = f'Did you mean "{nearest[0]}"?' if nearest else f"Use one of {', '.join(known)}."
        raise UsageError(f'there is no SQL dialect "{name}". {hint}')
    return wanted


def translated(script: Script, dialect_name: str) -> list[Statement]:
    """The script's statements, each with its translation."""
    # It would warn of every statement that it passes through unchanged.
    logging.getLogger("sqlglot").setLevel(logging.ERROR)
    dialect = Dialect.get_or_raise(dialect_name)
    tokenizer = dialect.tokenizer()
    try:
        tokens = tokenizer.tokenize(script.text)
    except TokenError:
        rest = script.text[tokenizer.tokens[-1].end + 1 if tokenizer.tokens else 0 :]
        place = len(script.text) - len(rest.lstrip())
        raise script.error("this quote or comment is never closed.", place) from None
    groups: list[list[Token]] = [[]]
    for token in tokens:
        if token.token_type == TokenType.SEMICOLON:
            groups.append([])
        else:
            groups[-1].append(token)
    return [_translate(script, group, dialect, dialect_name) for group in groups if group]


def _translate(script: Script, tokens: list[Token], dialect: Dialect, name: str) -> Statement:
    start, end = tokens[0].start, tokens[-1].end + 1
    try:
        [tree] = dialect.parser().parse(tokens, script.text)
        assert tree is not None
        for division in list(tree.find_all(exp.Div)):
            _keep_integer_division(division)
        sql = tree.sql("duckdb", unsupported_level=ErrorLevel.RAISE, comments=False)
    except ParseError as error:
        raise _located(script, tokens, error, name) from None
    except SqlglotError as error:
        raise script.error(f"DuckDB has nothing like this {name} SQL: {error}", start) from None
    return Statement(script, start, end, sql)


def _keep_integer_division(division: exp.Div) -> None:
    """In PostgreSQL and its kin 7 / 2 is 3. DuckDB's // does the same, and leaves floats alone."""
    if division.args.get("typed") and not division.args.get("safe"):
        division.replace(exp.IntDiv(this=division.this, expression=division.expression))


def _located(script: Script, tokens: list[Token], error: ParseError, name: str) -> SunhouseError:
    detail = error.errors[0] if error.errors else {}
    place = detail.get("line"), detail.get("col")
    token = next((t for t in tokens if (t.line, t.col) == place), tokens[0])
    message = str(detail.get("description", error)).partition(" but got <Token")[0]
    if "<class" in message:
        message = "Something is missing here"
    length = token.end - token.start + 1
    return script.error(f"not valid {name} SQL. {message}.", token.start, length)
