"""Stands in for a plug in another process."""

from collections.abc import Collection, Iterator
from typing import Any

from ._faults import exception_for
from ._link import Link, Message
from ._packing import pack, unpack


class _Channel:
    def __init__(self, link: Link, key: str) -> None:
        self.key = key
        self._link = link

    def send(self, op: str, member: str, **fields: object) -> Message:
        reply = self._link.ask({"op": "plug", "key": self.key, "request": {"op": op, "member": member, **fields}})
        if reply["kind"] == "fault":
            raise exception_for(reply["fault"])
        return reply


class _Method:
    def __init__(self, channel: _Channel, member: str) -> None:
        self.__name__ = member
        self._channel = channel

    def __call__(self, /, *args: object, **kwargs: object) -> Any:
        reply = self._channel.send("call", self.__name__, args=[pack(arg) for arg in args], kwargs=pack(kwargs))
        if reply["kind"] == "stream":
            return _Stream(self._channel, self.__name__, reply["stream"])
        return unpack(reply.get("value"))

    def __repr__(self) -> str:
        return f"<method {self._channel.key}.{self.__name__}>"


class _Stream:
    """A generator in the plug. One that is abandoned is closed when the phase ends."""

    def __init__(self, channel: _Channel, member: str, number: int) -> None:
        self._channel = channel
        self._member = member
        self._number = number

    def __iter__(self) -> Iterator[Any]:
        return self

    def __next__(self) -> Any:
        reply = self._channel.send("next", self._member, stream=self._number)
        if reply["kind"] == "done":
            raise StopIteration
        return unpack(reply.get("value"))

    def __aiter__(self) -> "_Stream":
        return self

    async def __anext__(self) -> Any:
        for item in self:
            return item
        raise StopAsyncIteration

    def close(self) -> None:
        self._channel.send("end", self._member, stream=self._number)


class _Proxy:
    """Every name is the plug's: the proxy's own are mangled."""

    __channel: _Channel
    __methods: Collection[str]
    __prefix: str

    def __init__(self, channel: _Channel, methods: Collection[str], prefix: str) -> None:
        vars(self).update(_Proxy__channel=channel, _Proxy__methods=methods, _Proxy__prefix=prefix)

    def __getattr__(self, name: str) -> Any:
        if name.startswith(("__", "_Proxy__")):
            raise AttributeError(name)
        member = self.__prefix + name
        reply: Message = {"kind": "method"} if name in self.__methods else self.__channel.send("get", member)
        if reply["kind"] == "method":
            return _Method(self.__channel, member)
        return _Proxy(self.__channel, (), member + ".") if reply["kind"] == "object" else unpack(reply.get("value"))

    def __setattr__(self, name: str, value: object) -> None:
        self.__channel.send("set", self.__prefix + name, value=pack(value))

    def __repr__(self) -> str:
        return f"<plug {self.__channel.key}.{self.__prefix}".rstrip(".") + ">"


def plug_proxy(link: Link, key: str, methods: Collection[str]) -> object:
    return _Proxy(_Channel(link, key), methods, "")
