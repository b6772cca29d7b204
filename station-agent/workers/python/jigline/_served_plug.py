"""The one plug that a host holds, from its opening to its close."""

import gc
import sys
import threading
import weakref
from collections.abc import AsyncGenerator, Callable, Generator
from typing import TYPE_CHECKING, Any

from ._calling import Function, finish, parameters_of
from ._faults import fault_of
from ._link import Link, Message
from ._log import Log
from ._plug_members import PlugMembers
from ._plug_proxy import plug_proxy
from ._scope import current_scope
from ._tasks import OnFailure, Tasks

if TYPE_CHECKING:
    from asyncio import AbstractEventLoop

_END = object()


class ServedPlug:
    def __init__(self, link: Link, on_task_failure: OnFailure) -> None:
        self.leftovers = False
        """Something of the plug lives on, so the process must not hold another."""
        self._link = link
        self._tasks = Tasks(link, on_task_failure)
        self._instance: Any = None
        self._generator: Any = None
        self._members: PlugMembers | None = None
        self._loop: AbstractEventLoop | None = None
        self._closing = threading.Lock()

    def open(self, source: Function, spec: Message) -> list[str]:
        """Gives the names of the plug's methods."""
        made = self._finish(source(**self._arguments(source, spec)))
        # `@contextmanager` wraps the very generator that a plug may be.
        if type(made).__module__ == "contextlib":
            made = getattr(made, "gen", made)
        if isinstance(made, Generator | AsyncGenerator):
            self._generator = made
            made = self._resume()
            if made is _END:
                raise TypeError("The plug's generator ended without yielding. It must yield the plug once.")
        self._instance = made
        self._call_hook("setUp")
        self._members = PlugMembers(spec["key"], made, self._finish)
        return self._members.methods()

    def serve(self, request: Message) -> Message:
        if self._members is None:
            raise RuntimeError("The plug is not open.")
        return self._members.serve(request)

    def close(self) -> Message | None:
        """Runs every step of the clean-up, once, and gives the first fault."""
        if not self._closing.acquire(blocking=False):
            return None
        self.leftovers = not self._tasks.stop_all()
        steps = [self._end_streams, lambda: self._call_hook("tearDown"), self._end_generator, self._finalise]
        faults = [fault for step in steps if (fault := _attempt(step))]
        if self._loop and not self._loop.is_running():
            self._loop.close()
        return faults[0] if faults else None

    def _arguments(self, source: Function, spec: Message) -> dict[str, object]:
        named = _parameter_names(source)
        services = {"tasks": self._tasks, "log": Log(self._link)}
        return {
            **{name: service for name, service in services.items() if name in named},
            **spec.get("config", {}),
            **{key: plug_proxy(self._link, key, methods) for key, methods in spec.get("uses", {}).items()},
        }

    def _finish(self, result: object) -> Any:
        """One event loop serves all the plug's coroutines, since connections belong to the loop that made them."""
        if hasattr(result, "__await__") and self._loop is None:
            import asyncio

            self._loop = asyncio.new_event_loop()
        return finish(result, current_scope(), self._loop)

    def _call_hook(self, name: str) -> None:
        # Looked up on the class, as a plug that forwards unknown names would send this one to its instrument.
        # A generator owns what it yields, so no hook of that is called.
        if self._generator is None and hasattr(self._instance.__class__, name):
            self._finish(getattr(self._instance, name)())

    def _resume(self) -> object:
        generator = self._generator
        return self._finish(anext(generator, _END)) if hasattr(generator, "__anext__") else next(generator, _END)

    def _end_streams(self) -> None:
        members, self._members = self._members, None
        if members:
            members.end_streams()

    def _end_generator(self) -> None:
        if self._generator and self._resume() is not _END:
            raise TypeError("The plug's generator yielded twice. It must yield once.")

    def _finalise(self) -> None:
        """Drops the instance so that `__del__` runs, and calls that itself if something else still holds on."""
        holder, self._instance, self._generator = [self._instance], None, None
        survivor = _weak_reference(holder[0])
        errors: list[BaseException] = []
        hook = sys.unraisablehook
        sys.unraisablehook = lambda failure: errors.append(failure.exc_value or RuntimeError(failure.err_msg))
        try:
            holder.clear()
            if survivor() is not None:
                gc.collect()
        finally:
            sys.unraisablehook = hook
        if errors:
            raise errors[0]
        self._instance = survivor()
        if self._instance is not None:
            # Kept from here on, in a process that never finalises, so that `__del__` cannot run again.
            self.leftovers = True
            _survivors.append(self._instance)
            self._call_hook("__del__")


_survivors: list[object] = []


def _parameter_names(source: Function) -> set[str]:
    constructor = getattr(source, "__init__", source) if isinstance(source, type) else source
    return set() if constructor is object.__init__ else {parameter.name for parameter in parameters_of(constructor)}


def _weak_reference(instance: object) -> Callable[[], object]:
    try:
        return weakref.ref(instance)
    except TypeError:
        return lambda: None


def _attempt(step: Callable[[], None]) -> Message | None:
    try:
        step()
    except BaseException as error:
        return fault_of(error)
    return None
