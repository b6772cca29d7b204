"""Waiting, and limits on it."""

import math
import re
import threading
import time
from collections.abc import Callable, Generator
from contextlib import AbstractContextManager, contextmanager
from typing import TypeVar, overload

from ._calling import finish
from ._scope import Scope, Stopped, current_scope

T = TypeVar("T")
Duration = float | str
"""Seconds, or text such as "500ms" or "1m30s"."""

UNIT_SECONDS = {"ms": 0.001, "s": 1, "m": 60, "h": 3600}
# A shorter countdown would only flicker.
SHOWN_FROM_SECONDS = 1


def seconds(duration: Duration) -> float:
    if isinstance(duration, str):
        text = duration.replace(" ", "")
        if re.fullmatch(r"(\d+(ms|s|m|h))+", text):
            return sum(int(count) * UNIT_SECONDS[unit] for count, unit in re.findall(r"(\d+)(ms|s|m|h)", text))
    elif 0 <= duration < math.inf:
        return float(duration)
    raise ValueError(f'{duration!r} is not a duration. Give seconds, or text such as "500ms" or "1m30s".')


def pause(span: float) -> None:
    """Waits, and raises `Stopped` as soon as the caller is cancelled."""
    scope = current_scope()
    scope.wait(span)
    scope.throw_if_aborted()


@contextmanager
def _countdown(span: float, label: str | None) -> Generator[None]:
    link = current_scope().link if label is not None or span >= SHOWN_FROM_SECONDS else None
    countdown = {"type": "countdown", "label": str(label or "Waiting")}
    if link:
        link.report({**countdown, "duration_ms": round(span * 1000)})
    try:
        yield
    finally:
        if link:
            link.report({**countdown, "duration_ms": None})


def sleep(duration: Duration, label: str | None = None) -> None:
    """Waits, and ends early if the phase is stopped. With a label, or from a second, the operator sees a countdown."""
    span = seconds(duration)
    with _countdown(span, label):
        pause(span)


async def async_sleep(duration: Duration, label: str | None = None) -> None:
    """As `sleep`, for an `async def`."""
    import asyncio

    span = seconds(duration)
    with _countdown(span, label):
        await asyncio.sleep(span)


@overload
def deadline(limit: Duration) -> AbstractContextManager[None]: ...
@overload
def deadline(limit: Duration, work: Callable[[], T]) -> T: ...
def deadline(limit: Duration, work: Callable[[], object] | None = None) -> object:
    """Stops the work and raises `TimeoutError` when the time is up. It is a call, a `with` or a decorator."""
    if work is None:
        return _limited(seconds(limit))
    with _limited(seconds(limit)):
        return finish(work(), current_scope())


@contextmanager
def _limited(span: float) -> Generator[None]:
    outer = current_scope()
    scope = Scope(outer.link, outer)
    timer = threading.Timer(span, scope.cancel)
    timer.daemon = True
    started = time.monotonic()
    try:
        with scope:
            timer.start()
            yield
    except Stopped:
        if outer.aborted or not scope.aborted:
            raise
    finally:
        timer.cancel()
    # Native code cannot be interrupted, and a result that comes late does not count.
    if scope.aborted or time.monotonic() - started > span:
        outer.throw_if_aborted()
        raise TimeoutError(f"The deadline of {span:g} s passed.")
