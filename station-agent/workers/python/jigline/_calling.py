"""Calling a user's function: which parameters it names, and running it to its end if it is a coroutine."""

from collections.abc import Awaitable, Callable
from types import CodeType, FunctionType
from typing import TYPE_CHECKING, Any, NamedTuple, cast

from ._scope import Scope, Stopped

if TYPE_CHECKING:
    from asyncio import AbstractEventLoop

Function = Callable[..., Any]


class Parameter(NamedTuple):
    name: str
    optional: bool = False
    positional_only: bool = False
    keyword_only: bool = False


def names_in(code: CodeType) -> tuple[str, ...]:
    return code.co_varnames[: code.co_argcount + code.co_kwonlyargcount]


def parameters_of(function: Function) -> list[Parameter]:
    """Without `*args` and `**kwargs`. A plain function is read directly, as `inspect` is slow to load and to run."""
    if type(function) is not FunctionType or function.__dict__:
        return _inspected(function)
    code = function.__code__
    first_default = code.co_argcount - len(function.__defaults__ or ())
    return [
        Parameter(name, index >= first_default, index < code.co_posonlyargcount)
        if index < code.co_argcount
        else Parameter(name, name in (function.__kwdefaults__ or {}), keyword_only=True)
        for index, name in enumerate(names_in(code))
    ]


def _inspected(function: Function) -> list[Parameter]:
    import inspect

    try:
        found = inspect.signature(function).parameters.values()
    except ValueError:
        return []
    return [
        Parameter(one.name, one.default is not one.empty, one.kind is one.POSITIONAL_ONLY, one.kind is one.KEYWORD_ONLY)
        for one in found
        if one.kind not in (one.VAR_POSITIONAL, one.VAR_KEYWORD)
    ]


def takes(function: Function, name: str) -> bool:
    return any(parameter.name == name for parameter in parameters_of(function))


def call_in(scope: Scope, function: Function, *args: object) -> Any:
    """Calls a task or a branch, handing it `signal` if it names that."""
    scope.cooperative = takes(function, "signal")
    return finish(function(*args, signal=scope) if scope.cooperative else function(*args), scope)


def finish(result: object, scope: Scope, loop: "AbstractEventLoop | None" = None) -> Any:
    """The result of a call, awaited if it has to be: on `loop`, or else on a new one."""
    if result is None or not isinstance(result, Awaitable):
        return result
    import asyncio

    async def cancellable() -> object:
        work = asyncio.ensure_future(cast("Awaitable[object]", result))

        def cancel() -> None:
            if not scope.told and not scope.cooperative:
                scope.told = True
                work.cancel()

        forget = scope.on_abort(lambda: work.get_loop().call_soon_threadsafe(cancel))
        try:
            return await work
        except asyncio.CancelledError:
            if scope.aborted:
                raise Stopped from None
            raise
        finally:
            forget()

    return loop.run_until_complete(cancellable()) if loop else asyncio.run(cancellable())
