"""The interactive shell: history, completion, and statements over several lines."""

import os
import sys
import textwrap
from contextlib import suppress
from difflib import get_close_matches
from pathlib import Path
from shutil import get_terminal_size

import duckdb
from prompt_toolkit import PromptSession
from prompt_toolkit.auto_suggest import AutoSuggestFromHistory
from prompt_toolkit.history import FileHistory, History, InMemoryHistory
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.lexers import PygmentsLexer
from pygments.lexers.sql import SqlLexer  # type: ignore[import-untyped]

from sunhouse.errors import SunhouseError, UsageError
from sunhouse.inputs import signature_of
from sunhouse.sql.completion import SqlCompleter, function_summaries
from sunhouse.sql.output import FORMATS
from sunhouse.sql.script import Script, is_finished
from sunhouse.sql.session import Session
from sunhouse.warehouse import connect
from sunhouse.workspace import Workspace

COMMANDS = {
    ".tables": "List the published tables.",
    ".describe": "TABLE: its columns, with meanings and units.",
    ".functions": "List Sunhouse's SQL functions.",
    ".format": "table, csv or json.",
    ".dialect": "NAME: read postgres, snowflake, bigquery or another SQL from now on.",
    ".read": "FILE: run its statements.",
    ".reload": "Open the newest warehouse. Temporary tables are lost.",
    ".help": "This list.",
    ".quit": "Leave, as does Ctrl-D.",
}
_LEAVING = (".quit", ".exit", ".q", "\\q", "quit", "exit")


class Shell:
    def __init__(self, workspace: Workspace, session: Session) -> None:
        self.workspace = workspace
        self.session = session
        self.seen = signature_of(workspace.warehouse)
        self.completer = SqlCompleter(session.connection, COMMANDS)

    def run(self) -> None:
        prompt: PromptSession[str] = PromptSession(
            "sunhouse> ",
            multiline=True,
            prompt_continuation="     ...> ",
            history=self._history(),
            auto_suggest=AutoSuggestFromHistory(),
            completer=self.completer,
            complete_while_typing=False,
            lexer=PygmentsLexer(SqlLexer),
            key_bindings=_enter_runs_finished_input(),
        )
        self._say(f"{self.workspace.warehouse}, read-only, in UTC.")
        self._say("End a statement with ; and complete with Tab. .help lists the commands.")
        while True:
            try:
                text = prompt.prompt().strip()
                if text.rstrip(";") in _LEAVING:
                    return
                self._answer(text)
            except EOFError:
                return
            except KeyboardInterrupt:
                self.session.connection.interrupt()
            except (SunhouseError, OSError) as error:
                print(f"Error: {error}", file=sys.stderr)

    def _history(self) -> History:
        path = self.workspace.scratch / "sql-history"
        with suppress(OSError):
            path.parent.mkdir(exist_ok=True)
            path.touch(mode=0o600)
        return FileHistory(path) if os.access(path, os.W_OK) else InMemoryHistory()

    def _answer(self, text: str) -> None:
        if (signature := signature_of(self.workspace.warehouse)) != self.seen:
            self.seen = signature
            if text != ".reload":
                self._say("A refresh has published a newer warehouse. .reload opens it.")
        if text.startswith("."):
            name, _, argument = text.rstrip(";").partition(" ")
            self._command(name, argument.strip())
        else:
            self.session.run(Script("query", text))
        with suppress(duckdb.Error):  # A failed transaction answers nothing until it is ended.
            self.completer.read_tables(self.session.connection)

    def _command(self, name: str, argument: str) -> None:
        tables = self.completer.tables
        match name:
            case ".tables":
                self._list({table: about for table, about in tables.items() if "." not in table})
            case ".describe" if argument in tables:
                self._say(textwrap.fill(tables[argument], get_terminal_size().columns))
                self._list(self.completer.columns[argument])
            case ".describe":
                nearest = get_close_matches(argument, tables, n=1)
                hint = f'Did you mean "{nearest[0]}"?' if nearest else ".tables lists them."
                raise UsageError(f'there is no table "{argument}". {hint}')
            case ".functions":
                for call, about in function_summaries().values():
                    self._say(f"{call}\n    {about}")
            case ".format" if argument in FORMATS:
                self.session.format = argument
            case ".format":
                raise UsageError(f"the formats are {', '.join(FORMATS)}.")
            case ".dialect":
                from sunhouse.sql.dialects import dialect_named

                self.session.dialect = dialect_named(argument)
            case ".read":
                self.session.run(Script.decoded(argument, Path(argument).expanduser().read_bytes()))
            case ".reload":
                old = self.session.connection
                self.session.use(connect(self.workspace.root))
                old.close()
            case ".help":
                self._list(COMMANDS)
            case _:
                raise UsageError(f"there is no command {name}. .help lists them.")

    def _list(self, entries: dict[str, str]) -> None:
        indent = max(map(len, entries), default=0) + 2
        width = max(get_terminal_size().columns, indent + 30)
        for name, about in entries.items():
            first, rest = name.ljust(indent), " " * indent
            self._say(textwrap.fill(about, width, initial_indent=first, subsequent_indent=rest))

    def _say(self, text: str) -> None:
        print(text, file=self.session.out)


def _enter_runs_finished_input() -> KeyBindings:
    keys = KeyBindings()

    @keys.add("enter")
    def _(event: KeyPressEvent) -> None:
        buffer = event.current_buffer
        text = buffer.text.strip()
        if buffer.complete_state and buffer.complete_state.current_completion:
            buffer.complete_state = None
        elif not text or text.startswith(".") or text in _LEAVING or is_finished(text):
            buffer.validate_and_handle()
        else:
            buffer.newline(copy_margin=False)

    return keys
