import functools
import logging
import os
from types import FrameType

from ._link import Link


@functools.lru_cache(maxsize=1024)
def source_name(file: str) -> str:
    """Relative to the procedure folder, for a file inside it."""
    return file.removeprefix(os.getcwd() + os.sep).replace(os.sep, "/")


class Log:
    """Each method takes a message, and `%` arguments as `logging` does. Logging never changes an outcome."""

    def __init__(self, link: Link) -> None:
        self._link = link

    def debug(self, message: object, *args: object) -> None:
        self._write("DEBUG", message, args)

    def info(self, message: object, *args: object) -> None:
        self._write("INFO", message, args)

    def warning(self, message: object, *args: object) -> None:
        self._write("WARNING", message, args)

    warn = warning

    def error(self, message: object, *args: object) -> None:
        self._write("ERROR", message, args)

    def critical(self, message: object, *args: object) -> None:
        self._write("CRITICAL", message, args)

    def _write(self, level: str, message: object, args: tuple[object, ...]) -> None:
        try:
            text = str(message) % args if args else str(message)
        except (TypeError, ValueError):
            text = " ".join(map(str, (message, *args)))
        caller = _caller()
        file = source_name(caller.f_code.co_filename)
        self._link.report({"type": "log", "level": level, "message": text, "file": file, "line": caller.f_lineno})


def _caller() -> FrameType:
    frame = logging.currentframe()
    while frame.f_back and frame.f_code.co_filename == __file__:
        frame = frame.f_back
    return frame
