"""Child processes that cannot outlive their parent, even if it is killed."""

import os
import subprocess
import sys
import threading
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from queue import SimpleQueue


@contextmanager
def child_process(
    module: str, arguments: Sequence[str], folder: Path, log: Path, environment: Mapping[str, str]
) -> Iterator["subprocess.Popen[str]"]:
    """Run `module.main` in `folder`, with pipes to it. It must call `parent_messages`."""
    with log.open("w") as errors:
        process = subprocess.Popen(
            # -P: a script in the workspace must not shadow a library.
            [sys.executable, "-P", "-c", f"from {module} import main; main()", *arguments],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=errors,
            cwd=folder,
            env=dict(environment),
            text=True,
            start_new_session=True,  # Ctrl-C is the parent's to handle.
        )
    try:
        yield process
    finally:
        process.kill()
        with suppress(OSError), process:
            pass


def parent_messages() -> "SimpleQueue[str]":
    """The lines that the parent sends. When its pipe closes, this process ends at once."""
    messages: SimpleQueue[str] = SimpleQueue()
    # On Windows, a thread that waits on standard input hangs the loading of NumPy. So the pipe
    # moves to a descriptor that no library knows of.
    pipe = os.fdopen(os.dup(0))
    with Path(os.devnull).open() as nothing:
        os.dup2(nothing.fileno(), 0)

    def listen() -> None:
        for line in pipe:
            messages.put(line)
        os._exit(1)

    threading.Thread(target=listen, daemon=True).start()
    return messages
