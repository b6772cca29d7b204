"""Sends what is printed or logged through the wire, where it keeps its place among the other log lines."""

import io
import logging
import sys
import threading
from collections.abc import Callable
from typing import Any

from ._link import Message
from ._log import source_name

LONGEST_UNFINISHED_LINE = 20_000
LEVELS = ["DEBUG", "INFO", "WARNING", "ERROR", "CRITICAL"]

Report = Callable[[Message], None]


class _LineSink(io.BufferedIOBase):
    def __init__(self, descriptor: int, level: str, report: Report) -> None:
        self._descriptor = descriptor
        self._level = level
        self._report = report
        # By thread, since `print` writes its text and its newline apart.
        self._begun: dict[int, bytes] = {}

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        return self._descriptor

    def close(self) -> None:
        """Stays open when a phase wraps `sys.stdout.buffer` and drops the wrapper."""

    def write(self, data: Any, /) -> int:
        thread = threading.get_ident()
        *lines, begun = (self._begun.pop(thread, b"") + bytes(data)).split(b"\n")
        if len(begun) > LONGEST_UNFINISHED_LINE:
            lines.append(begun)
        elif begun:
            self._begun[thread] = begun
        for line in lines:
            self._emit(line)
        return len(data)

    def finish_lines(self) -> None:
        for thread in list(self._begun):
            self._emit(self._begun.pop(thread, b""))

    def _emit(self, line: bytes) -> None:
        if line.strip():
            self._report({"type": "log", "level": self._level, "message": line.decode(errors="replace").rstrip()})


class _LogHandler(logging.Handler):
    def __init__(self, report: Report) -> None:
        super().__init__()
        self._report = report

    def emit(self, record: logging.LogRecord) -> None:
        try:
            level = LEVELS[min(max(record.levelno // 10, 1), len(LEVELS)) - 1]
            place = {"file": source_name(record.pathname), "line": record.lineno}
            self._report({"type": "log", "level": level, "message": self.format(record), **place})
        except Exception:
            self.handleError(record)


class Capture:
    def __init__(self, report: Report) -> None:
        self._sinks: list[Any] = [_LineSink(1, "INFO", report), _LineSink(2, "WARNING", report)]
        self._handler = _LogHandler(report)
        sys.stdout, sys.stderr = (
            io.TextIOWrapper(sink, "utf-8", "backslashreplace", write_through=True) for sink in self._sinks
        )
        logging.root.addHandler(self._handler)
        logging.root.setLevel(logging.INFO)

    def finish_lines(self) -> None:
        for sink in self._sinks:
            sink.finish_lines()

    def undo(self) -> None:
        sys.stdout, sys.stderr = sys.__stdout__, sys.__stderr__
        logging.root.removeHandler(self._handler)
