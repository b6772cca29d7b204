"""Running functions together, each in a thread."""

import contextvars
import threading
from collections.abc import Callable, Generator
from contextlib import contextmanager
from queue import SimpleQueue
from typing import Any, NamedTuple

from ._calling import Function, call_in
from ._scope import Scope, current_scope

# How long the cancelled ones have to run their `finally` blocks before the caller goes on.
WIND_DOWN_SECONDS = 0.25


class _Outcome(NamedTuple):
    position: int
    value: object = None
    error: BaseException | None = None


def first_of(*branches: Function) -> Any:
    """The first function to return or raise decides, and the rest are cancelled."""
    if not branches:
        raise ValueError("first_of needs at least one function.")
    with _together(branches) as next_outcome:
        return next_outcome().value


def all_of(*branches: Function) -> list[Any]:
    """The results of all the functions, in order. If one raises, the rest are cancelled."""
    with _together(branches) as next_outcome:
        outcomes = [next_outcome() for _ in branches]
    return [outcome.value for outcome in sorted(outcomes, key=lambda outcome: outcome.position)]


@contextmanager
def _together(branches: tuple[Function, ...]) -> Generator[Callable[[], _Outcome]]:
    if not all(map(callable, branches)):
        raise TypeError("Give functions, such as lambda: dmm.read().")
    outer = current_scope()
    outcomes: SimpleQueue[_Outcome] = SimpleQueue()
    scopes = [Scope(outer.link, outer) for _ in branches]

    def run(position: int) -> None:
        try:
            with scopes[position] as scope:
                scope.throw_if_aborted()
                outcomes.put(_Outcome(position, call_in(scope, branches[position])))
        except BaseException as error:
            outcomes.put(_Outcome(position, error=error))

    def next_outcome() -> _Outcome:
        outcome = outcomes.get()
        outer.throw_if_aborted()
        if outcome.error:
            raise outcome.error
        return outcome

    threads = [
        threading.Thread(target=contextvars.copy_context().run, args=(run, position), daemon=True)
        for position in range(len(branches))
    ]
    try:
        for thread in threads:
            thread.start()
        yield next_outcome
    finally:
        for scope in scopes:
            scope.cancel()
        for thread in filter(threading.Thread.is_alive, threads):
            thread.join(WIND_DOWN_SECONDS)
