"""Exceptions as they cross between processes."""

import builtins
import errno
import os
import re
import sys
from traceback import TracebackException
from typing import Any

from ._link import Message

_OWN_FOLDER = os.path.dirname(__file__) + os.sep
_RUNNERS = ("<frozen ", os.path.join(os.path.dirname(os.__file__), "asyncio", ""))
_ORIGINAL = "__jigline_fault__"


def plain_fault(kind: str, message: str) -> Message:
    return {"types": [kind], "message": message, "trace": f"{kind}: {message}"}


def fault_of(error: BaseException) -> Message:
    trace = _trace_of(error)
    original: Message | None = getattr(error, _ORIGINAL, None)
    if original:
        if original["trace"].rstrip() == trace.rsplit("\n", 1)[-1]:
            return {**original, "trace": trace}
        return {**original, "trace": f"{original['trace']}\n\nThe plug was called from:\n{trace}"}
    kind = type(error)
    code = errno.errorcode.get(error.errno or 0) if isinstance(error, OSError) else None
    return {
        "types": [base.__name__ for base in kind.__mro__ if base is not object],
        "message": _message_of(error),
        "trace": trace,
        "module": getattr(sys.modules.get(kind.__module__), "__jigline_name__", kind.__module__),
        **({"code": code} if code else {}),
    }


def background_fault(error: BaseException, source: str) -> Message:
    fault = fault_of(error)
    return {**fault, "message": f"{source}: {fault['message']}", "trace": f"{source}:\n{fault['trace']}"}


def _message_of(error: BaseException) -> str:
    if isinstance(error, SystemExit):
        return f"The code called sys.exit({error.code!r})."
    try:
        return str(error)
    except Exception:
        return "Its message could not be read."


def _trace_of(error: BaseException) -> str:
    described = TracebackException.from_exception(error)
    chain: list[TracebackException | None] = [described]
    for part in chain:
        if part:
            part.stack[:] = [frame for frame in part.stack if not frame.filename.startswith((_OWN_FOLDER, *_RUNNERS))]
            chain += [part.__cause__, part.__context__]
    # The loader's name for a user's file would only puzzle the reader.
    return re.sub(r"(?m)^jigline_\w+\.", "", "".join(described.format()).rstrip())


def exception_for(fault: Message) -> Exception:
    """An exception that `except` catches as it would the original: by its own class if that is imported here."""
    name, message = fault["types"][0], fault["message"]
    home = sys.modules.get(fault.get("module", ""))
    candidates: list[object] = [getattr(place, kind, None) for kind in fault["types"] for place in (home, builtins)]
    base = next((kind for kind in candidates if isinstance(kind, type) and issubclass(kind, Exception)), Exception)

    def describe(_: object) -> str:
        return message

    # Its own constructor is bypassed, as the arguments that it wants are not known.
    kind = type(name, (base,), {"__str__": describe, "__module__": "builtins"})
    native: Any = next(ancestor for ancestor in base.__mro__ if ancestor.__module__ == "builtins")
    error: Exception = native.__new__(kind, message)
    error.args = (message,)
    vars(error).update({_ORIGINAL: fault, "code": fault.get("code")})
    if isinstance(error, OSError):
        error.errno = getattr(errno, fault.get("code", ""), None)
    return error
