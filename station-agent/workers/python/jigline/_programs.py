"""Child processes that are tasks."""

import os
import signal
import sys
import threading
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import IO

from ._scope import Scope

LONGEST_LINE = 20_000
DRAIN_SECONDS = 0.2

LogLine = Callable[[str, str], None]


def supervise(scope: Scope, words: list[str], cwd: str | None, env: Mapping[str, str], log: LogLine) -> None:
    """Runs a program until it ends or `scope` is cancelled."""
    import subprocess

    scope.cooperative = True
    pipe = subprocess.PIPE
    process = subprocess.Popen(words, cwd=cwd, env={**os.environ, **env}, stdout=pipe, stderr=pipe)
    readers = [
        threading.Thread(target=_relay, args=(stream, level, log), daemon=True)
        for stream, level in ((process.stdout, "INFO"), (process.stderr, "WARNING"))
    ]
    for reader in readers:
        reader.start()
    forget = scope.on_abort(lambda: _kill_tree(process.pid))
    code = process.wait()
    forget()
    for reader in readers:
        reader.join(DRAIN_SECONDS)
    killed_here = scope.aborted and (code < 0 or sys.platform == "win32")
    if code != 0 and not killed_here:
        raise ChildProcessError(f"{words[0]} exited with code {code}.")


def _relay(stream: IO[bytes], level: str, log: LogLine) -> None:
    with stream:
        while line := stream.readline(LONGEST_LINE):
            if line.strip():
                log(level, line.decode(errors="replace").rstrip())


def _kill_tree(pid: int) -> None:
    if sys.platform == "win32":
        _output_of("taskkill", "/pid", str(pid), "/t", "/f")
        return
    family = [pid]
    for member in family:
        family += map(int, _children_of(member).split())
    for member in family:
        with suppress(OSError):
            os.kill(member, signal.SIGKILL)


def _children_of(pid: int) -> str:
    try:
        with open(f"/proc/{pid}/task/{pid}/children", encoding="ascii") as listing:
            return listing.read()
    except OSError:
        return _output_of("pgrep", "-P", str(pid))


def _output_of(*words: str) -> str:
    import subprocess

    try:
        return subprocess.run(words, capture_output=True, text=True, check=False).stdout
    except OSError:
        return ""
