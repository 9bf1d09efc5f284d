"""What a user's dbt command line would do to the warehouse."""

from collections.abc import Sequence

_WRITING = ("build", "run", "seed", "snapshot", "run-operation", "clone")
_READING = ("compile", "show", "test", "generate", "freshness", "debug")
_OTHER = ("ls", "list", "parse", "serve", "clean", "deps", "init", "retry")
_HELP = {"-h", "--help", "-V", "-v", "--version"}
_REHEARSAL = {"--empty", "--sample"}
_AS_A_REFRESH = {"build", "--full-refresh", "-f", "--fail-fast", "-x", "--quiet", "-q"}


def subcommand(arguments: Sequence[str]) -> str | None:
    """None if dbt will only print its help, its version or a complaint."""
    known = [word for word in arguments if word in (*_WRITING, *_READING, *_OTHER)]
    return known[0] if known and not _HELP.intersection(arguments) else None


def writes(arguments: Sequence[str]) -> bool:
    return subcommand(arguments) in _WRITING


def needs_data(arguments: Sequence[str]) -> bool:
    return subcommand(arguments) in (*_WRITING, *_READING)


def is_rehearsal(arguments: Sequence[str]) -> bool:
    """It builds tables from none or some of the rows, which must never be published."""
    return any(word.partition("=")[0] in _REHEARSAL for word in arguments)


def builds_everything(arguments: Sequence[str]) -> bool:
    return _AS_A_REFRESH.issuperset(arguments)
