"""The child's end of the channel to the engine."""

import itertools
import json
import os
import threading
from collections.abc import Callable, Iterator
from contextlib import suppress
from queue import SimpleQueue
from typing import Any

from ._faults import exception_for, plain_fault
from ._link import Message
from ._packing import pack
from ._scope import current_scope

ORDERS = 3
OUTGOING = 4
# Answers and cancellations, which arrive while the main thread is busy.
ASIDE = 5

_encode = json.JSONEncoder(separators=(",", ":"), allow_nan=False).encode
_decode = json.JSONDecoder().decode
_ENGINE_GONE = {"fault": plain_fault("ConnectionError", "The engine has gone.")}


def messages_on(descriptor: int) -> Iterator[Message]:
    with suppress(OSError), open(descriptor, "rb") as incoming:
        for line in incoming:
            if line.endswith(b"\n"):
                yield _decode(line.decode())


class Wire:
    """Writes are unbuffered, so that what precedes a hang or a crash has left."""

    def __init__(self) -> None:
        for descriptor in (ORDERS, OUTGOING, ASIDE):
            os.set_inheritable(descriptor, False)
        # Re-entrant, as a finaliser may print in the middle of a send.
        self._writing = threading.RLock()
        self._waiting: dict[int, SimpleQueue[Message | None]] = {}
        self._numbers = itertools.count(1)
        self._closed = False

    def listen_until_closed(self, on_cancel: Callable[[int], None]) -> None:
        for message in messages_on(ASIDE):
            if message["type"] == "cancel":
                on_cancel(message["id"])
            elif waiter := self._waiting.get(message["id"]):
                waiter.put(message)
        self._closed = True
        for waiter in list(self._waiting.values()):
            waiter.put(_ENGINE_GONE)

    def send(self, message: Message) -> None:
        rest = memoryview((_encode(message) + "\n").encode("ascii"))
        with self._writing:
            try:
                while rest:
                    rest = rest[os.write(OUTGOING, rest) :]
            except OSError:
                # The engine has gone. Clean-up must not trip over its own log lines.
                return

    def ask(self, order: int, question: Message) -> Any:
        scope = current_scope()
        number = next(self._numbers)
        waiter = self._waiting[number] = SimpleQueue()
        # A plug call made after the cancellation is clean-up, such as switching a load off, and must go through.
        cleaning_up = scope.aborted and question["op"] == "plug" and (scope.told or scope.cooperative)
        forget = None if cleaning_up else scope.on_abort(lambda: waiter.put(None))
        try:
            self.send({"type": "question", "order": order, "id": number, "question": question})
            answer = _ENGINE_GONE if self._closed else waiter.get()
        finally:
            del self._waiting[number]
            if forget:
                forget()
        if answer is None:
            self.send({"type": "withdraw", "id": number})
        if not cleaning_up and (answer is None or "fault" in answer):
            scope.throw_if_aborted()
        if answer and "fault" in answer:
            raise exception_for(answer["fault"])
        return answer and answer.get("value")


class WireLink:
    """The `Link` of one order."""

    def __init__(self, wire: Wire, order: int) -> None:
        self._wire = wire
        self._order = order

    def report(self, report: Message) -> None:
        self._wire.send({"type": "report", "order": self._order, "report": pack(report)})

    def ask(self, question: Message) -> Any:
        return self._wire.ask(self._order, question)

    def decided(self, end: Message, stop: bool) -> None:
        self._wire.send({"type": "decided", "order": self._order, "end": end, "stop": stop})
