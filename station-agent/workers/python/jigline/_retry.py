"""Trying again, as a call and as a decorator."""

import functools
from collections.abc import Callable, Coroutine, Iterable
from typing import Any, ParamSpec, TypeVar, cast, overload

from ._faults import fault_of
from ._scope import current_scope
from ._time import Duration, pause, seconds

P = ParamSpec("P")
T = TypeVar("T")
ErrorType = type[BaseException] | str
"""A class, or a class name, which also matches a class that only the plug's process has."""
Errors = ErrorType | Iterable[ErrorType]


class _Policy:
    def __init__(self, attempts: int, delay: Duration, backoff: float, on: Errors) -> None:
        if attempts < 1:
            raise ValueError(f"attempts must be 1 or more, and is {attempts}.")
        kinds = [on] if isinstance(on, str | type) else on
        self._names = {kind if isinstance(kind, str) else kind.__name__ for kind in kinds}
        self._attempts = attempts
        self._delay = seconds(delay)
        self._backoff = backoff
        self._failures = 0

    def delay_after(self, error: Exception) -> float:
        """Raises the error again if it is not to be retried."""
        self._failures += 1
        scope = current_scope()
        fault = fault_of(error)
        if self._failures >= self._attempts or scope.aborted or self._names.isdisjoint([*fault["types"], "Exception"]):
            raise error
        if scope.link:
            message = f"Attempt {self._failures} of {self._attempts} failed: {fault['message']}"
            scope.link.report({"type": "log", "level": "WARNING", "message": message})
        return self._delay * self._backoff ** (self._failures - 1)


def retry(
    action: Callable[[], T], attempts: int = 3, delay: Duration = 0, backoff: float = 1, on: Errors = Exception
) -> T:
    """Calls `action` until it does not raise one of `on`. `backoff` multiplies the delay after each attempt."""
    policy = _Policy(attempts, delay, backoff, on)
    while True:
        try:
            result = action()
        except Exception as error:
            pause(policy.delay_after(error))
        else:
            return cast("T", _retry_async(result, action, policy)) if isinstance(result, Coroutine) else result


async def _retry_async(first: Any, action: Callable[[], Any], policy: _Policy) -> object:
    import asyncio

    running = first
    while True:
        try:
            return await running
        except Exception as error:
            await asyncio.sleep(policy.delay_after(error))
            running = action()


@overload
def retrying(
    action: Callable[P, T], /, *, attempts: int = 3, delay: Duration = 0, backoff: float = 1, on: Errors = Exception
) -> Callable[P, T]: ...
@overload
def retrying(
    *, attempts: int = 3, delay: Duration = 0, backoff: float = 1, on: Errors = Exception
) -> Callable[[Callable[P, T]], Callable[P, T]]: ...
def retrying(action: Callable[..., object] | None = None, /, **options: Any) -> Callable[..., object]:
    """Wraps or decorates a function so that every call of it is retried."""
    if action is None:
        return functools.partial(retrying, **options)

    @functools.wraps(action)
    def wrapper(*args: object, **kwargs: object) -> object:
        return retry(lambda: action(*args, **kwargs), **options)

    return wrapper
