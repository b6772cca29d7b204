"""Serves calls, reads and streams on one plug."""

import itertools
import re
from collections.abc import AsyncIterator, Callable, Iterator
from types import FunctionType
from typing import Any, cast

from ._calling import Function, parameters_of
from ._link import Message
from ._packing import pack, unpack

_END = object()
_CO_VARARGS = 0x04


class PlugMembers:
    def __init__(self, key: str, instance: object, finish: Callable[[object], Any]) -> None:
        self._key = key
        self._instance = instance
        self._finish = finish
        self._streams: dict[int, Any] = {}
        self._numbers = itertools.count(1)

    def methods(self) -> list[str]:
        """From the class alone: reading a property could talk to the instrument."""
        shadowed = getattr(self._instance, "__dict__", {})
        members = {name: value for base in reversed(type(self._instance).__mro__) for name, value in vars(base).items()}
        return [
            name
            for name, value in members.items()
            if isinstance(value, FunctionType | staticmethod | classmethod)
            and name[:2] != "__"
            and name not in shadowed
        ]

    def serve(self, request: Message) -> Message:
        if request["op"] == "next":
            return self._next(request["stream"])
        if request["op"] == "end":
            return self._end(request["stream"])
        *path, name = request["member"].split(".")
        owner = self._instance
        for part in path:
            owner = self._get(owner, part)
        if request["op"] == "set":
            setattr(owner, name, unpack(request["value"]))
            return {"kind": "value"}
        member = self._get(owner, name)
        return _describe(member) if request["op"] == "get" else self._call(owner, member, request)

    def end_streams(self) -> None:
        for number in list(self._streams):
            self._end(number)

    def _get(self, owner: object, name: str) -> Any:
        try:
            return getattr(owner, name)
        except AttributeError as error:
            if error.name != name:
                raise
        snake_case = re.sub(r"(?<=[a-z0-9])([A-Z])", r"_\1", name).lower()
        if snake_case != name and snake_case in dir(owner):
            return getattr(owner, snake_case)
        known = ", ".join(member for member in dir(owner) if not member.startswith("_")) or "none"
        raise AttributeError(f"The plug {self._key} has no member {name!r}. Its members: {known}.")

    def _call(self, owner: object, method: Function, request: Message) -> Message:
        if not callable(method):
            raise TypeError(f"{self._key}.{request['member']} is not a method.")
        args = unpack(request["args"])
        kwargs = unpack(request["kwargs"]) if "kwargs" in request else _take_keywords(method, args)
        result = self._finish(method(*args, **kwargs))
        if not isinstance(result, Iterator | AsyncIterator):
            return {"kind": "value", "value": None if result is owner else pack(result)}
        number = next(self._numbers)
        self._streams[number] = result
        return {"kind": "stream", "stream": number}

    def _next(self, number: int) -> Message:
        stream: Any = self._streams.get(number, iter(()))
        item = self._finish(anext(stream, _END)) if hasattr(stream, "__anext__") else next(stream, _END)
        return self._end(number) if item is _END else {"kind": "value", "value": pack(item)}

    def _end(self, number: int) -> Message:
        stream = self._streams.pop(number, None)
        # Only a generator is closed: another iterator, such as a port, may be the plug's own.
        if hasattr(stream, "ag_frame"):
            self._finish(stream.aclose())
        elif hasattr(stream, "gi_frame"):
            stream.close()
        return {"kind": "done"}


def _take_keywords(method: Function, args: list[Any]) -> dict[str, object]:
    """TypeScript has no keywords. Its last argument stands for them if it names free parameters, or cannot fit."""
    if not args or not isinstance(args[-1], dict) or not args[-1]:
        return {}
    parameters = parameters_of(method)
    free = {parameter.name for parameter in parameters[len(args) - 1 :]}
    takes_varargs = bool(getattr(getattr(method, "__code__", None), "co_flags", 0) & _CO_VARARGS)
    fits = takes_varargs or len(args) <= sum(not parameter.keyword_only for parameter in parameters)
    return args.pop() if free.issuperset(cast("dict[str, object]", args[-1])) or not fits else {}


def _describe(value: object) -> Message:
    """Data is copied. Any other object stays here, and the caller reaches into it."""
    if callable(value):
        return {"kind": "method"}
    try:
        return {"kind": "value", "value": pack(value)}
    except TypeError:
        return {"kind": "object"}
