"""Carries out the engine's orders. One process is either a phase worker or a plug host all its life."""

import gc
import itertools
import os
import sys
import threading
from collections.abc import AsyncIterable, Iterable, Mapping
from typing import Any, cast

from ._attempt import YIELDING_MEMBERS, Attempt, Surroundings
from ._calling import finish, takes
from ._faults import background_fault, fault_of
from ._link import Message
from ._loading import Loader
from ._packing import pack, unpack
from ._plug_proxy import plug_proxy
from ._scope import Scope
from ._served_plug import ServedPlug
from ._values import ReadOnlyFields
from ._wire import Wire, WireLink


class Orders:
    def __init__(self, wire: Wire, plug_keys: list[str]) -> None:
        self._wire = wire
        self._plug_keys = plug_keys
        self._folder = os.getcwd()
        self._loader = Loader(self._folder)
        self._plug: ServedPlug | None = None
        self._threads_at_start = set(threading.enumerate())
        self._spent = False

    def perform(self, order: Message, link: WireLink, scope: Scope) -> Message:
        """Gives the fields of the order's `done`."""
        try:
            with scope:
                outcome = self._dispatch(order, link, scope)
        except BaseException as error:
            outcome = {"fault": fault_of(error)}
        if order["op"] == "open" and "fault" in outcome:
            # A set-up that failed half way may already have switched something on.
            self.close_plug()
            gc.collect()
        return {**outcome, "spent": self._spent}

    def close_plug(self) -> Message:
        plug = self._plug
        if plug is None:
            return {}
        fault = plug.close()
        self._plug = None
        # A thread or a program that the plug left running would be in the way of the next unit's.
        self._spent |= plug.leftovers or not self._threads_at_start.issuperset(threading.enumerate()) or _has_children()
        return {"fault": fault} if fault else {}

    def _dispatch(self, order: Message, link: WireLink, scope: Scope) -> Message:
        # The process is reused, so one phase's `os.chdir` would move the next unit's files. An open plug keeps its own.
        if self._plug is None:
            os.chdir(self._folder)
        match order["op"]:
            case "run":
                return {"value": self._run(order, link, scope)}
            case "use" if self._plug:
                return {"value": self._plug.serve(order["request"])}
            case "inspect":
                return {"value": self._loader.parameter_names(order["target"])}
            case "apply":
                return {"value": pack(finish(self._loader.load(order["target"])(unpack(order["value"])), scope))}
            case "rows":
                return {"value": self._rows(order, scope)}
            case "open":
                self._plug = ServedPlug(link, self._task_failed)
                return {"value": self._plug.open(self._loader.load(order["plug"]["source"]), order["plug"])}
            case "close":
                return self.close_plug()
            case other:
                raise RuntimeError(f"The order {other!r} cannot be carried out here.")

    def _run(self, order: Message, link: WireLink, scope: Scope) -> object:
        job = order["job"]
        sent = unpack(order.get("finished", {}))

        def finished(key: str) -> Message | None:
            if key in sent or key in YIELDING_MEMBERS:
                return sent.get(key)
            return unpack(link.ask({"op": "finished", "key": key}))

        def plug(key: str) -> object:
            return plug_proxy(link, key, job.get("plugs", {}).get(key, ()))

        attempt = Attempt(job, Surroundings(link, scope, self._plug_keys, plug, finished))
        end = attempt.run(self._loader.load(job["target"]))
        self._spent |= attempt.leftovers
        return pack(end)

    def _rows(self, order: Message, scope: Scope) -> list[object]:
        generate = self._loader.load(order["target"])
        parameters = ReadOnlyFields(unpack(order["parameters"]))
        source = finish(generate(parameters=parameters) if takes(generate, "parameters") else generate(), scope)
        file, limit = order["target"]["file"], order["limit"]
        if isinstance(source, AsyncIterable):
            source = finish(_collect(cast("AsyncIterable[object]", source), limit + 1), scope)
        if not isinstance(source, Iterable) or isinstance(source, str | Mapping):
            raise TypeError(f"{file} must yield its rows, or return a list of them.")
        rows = [pack(row) for row in itertools.islice(cast("Iterable[object]", source), limit + 1)]
        if len(rows) > limit:
            raise ValueError(f"{file} gives more than {limit} rows.")
        return rows

    def _task_failed(self, error: BaseException, source: str) -> None:
        self._wire.send({"type": "task_failed", "fault": background_fault(error, source)})


async def _collect(source: AsyncIterable[object], most: int) -> list[Any]:
    rows: list[object] = []
    async for row in source:
        rows.append(row)
        if len(rows) == most:
            break
    return rows


def _has_children() -> bool:
    if sys.platform == "win32":
        return False
    try:
        os.waitpid(-1, os.WNOHANG)
    except ChildProcessError:
        return False
    return True
