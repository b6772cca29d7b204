"""`measurements`: every assignment is sent at once."""

from collections.abc import Callable, Mapping
from typing import Any, NoReturn, cast

from ._in_place_edits import InPlaceEdits
from ._link import Link, Message
from ._values import with_aggregations

Store = Callable[[str, Any, object], object]
"""Takes a name, its new value and the one that this replaces. Gives what the name reads back as."""


class _Assignable:
    """Names that are set and read as attributes or as items. Its own state is mangled, so no key can clash with it."""

    __entries: dict[str, Any]
    __store: Store
    __missing: Callable[[str], object]
    __edits: InPlaceEdits

    def __init__(self, store: Store, missing: Callable[[str], object], edits: InPlaceEdits) -> None:
        vars(self).update(
            _Assignable__entries={}, _Assignable__store=store, _Assignable__missing=missing, _Assignable__edits=edits
        )

    def __setattr__(self, name: str, value: object) -> None:
        self.__entries[name] = self.__store(name, value, self.__entries.get(name))

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        return self.__edits.hand_out(self.__entries[name]) if name in self.__entries else self.__missing(name)

    def __setitem__(self, name: str, value: object) -> None:
        setattr(self, name, value)

    def __getitem__(self, name: str) -> Any:
        return getattr(self, name)

    def __contains__(self, name: str) -> bool:
        return name in self.__entries


def _not_set(name: str) -> NoReturn:
    raise AttributeError(f"{name!r} has not been set.")


def _aggregations(link: Link, edits: InPlaceEdits, place: Message, sent: dict[str, Message]) -> _Assignable:
    def store(name: str, value: object, _replaced: object) -> object:
        sent[name] = {"type": "aggregation", **place, "name": name, "value": value}
        link.report(sent[name])
        return value

    return _Assignable(store, _not_set, edits)


def _record(link: Link, edits: InPlaceEdits, place: Message, value: object, replaced: object) -> object:
    """Sends a value, or the data of the axis that `place` names, and gives what it reads back as."""
    kind, field = ("axis", "data") if "axis" in place else ("value", "value")
    link.report({"type": kind, **place, field: value})
    aggregated: dict[str, Message] = {}
    kept = with_aggregations(value, _aggregations(link, edits, place, aggregated))

    def resend() -> None:
        # The engine drops the aggregations of a value that is replaced.
        for report in ({"type": kind, **place, field: kept}, *aggregated.values()):
            link.report(report)

    edits.hold(kept, replaced, resend)
    return kept


class Series:
    """A measurement that has no single value: it is given axes, or points by their coordinates."""

    __slots__ = ("_edits", "_key", "_link", "_points", "_x", "_y", "aggregations")

    def __init__(self, link: Link, key: str, edits: InPlaceEdits) -> None:
        self._edits = edits
        self._link = link
        self._key = key
        self._x: object = None
        self._y = _Assignable(lambda name, data, replaced: self._record({"y": name}, data, replaced), _not_set, edits)
        self._points: dict[object, object] = {}
        self.aggregations: Any = _aggregations(link, edits, {"key": key}, {})

    @property
    def x_axis(self) -> Any:
        return self._edits.hand_out(self._x)

    @x_axis.setter
    def x_axis(self, data: object) -> None:
        self._x = self._record("x", data, self._x)

    @property
    def y_axis(self) -> Any:
        return self._y

    @y_axis.setter
    def y_axis(self, axes: object) -> None:
        if not isinstance(axes, Mapping):
            raise TypeError(f"Name the axis: measurements.{self._key}.y_axis.voltage = values.")
        for name, data in cast("Mapping[str, object]", axes).items():
            self._y[name] = data

    def __setitem__(self, coordinates: object, value: object) -> None:
        listed = list(cast("tuple[object]", coordinates)) if isinstance(coordinates, tuple | list) else [coordinates]
        self._link.report({"type": "point", "key": self._key, "coordinates": listed, "value": value})
        self._points[tuple(listed)] = value

    def __getitem__(self, coordinates: object) -> Any:
        return self._points[coordinates if isinstance(coordinates, tuple) else (coordinates,)]

    def __bool__(self) -> bool:
        return self._x is not None or bool(self._points)

    def __float__(self) -> NoReturn:
        raise TypeError(f"measurements.{self._key} has no value yet.")

    def _record(self, axis: object, data: Any, replaced: object) -> object:
        if not hasattr(data, "__iter__") or isinstance(data, str | Mapping) or getattr(data, "ndim", 1) != 1:
            raise TypeError(f"An axis of measurements.{self._key} must be a list, or an array of one dimension.")
        samples = data if hasattr(data, "tolist") else list(data)
        return _record(self._link, self._edits, {"key": self._key, "axis": axis}, samples, replaced)


class Measurements(_Assignable):
    """`measurements.key = value`. Reading a key that has no value gives a `Series` to fill."""

    def __init__(self, link: Link, edits: InPlaceEdits) -> None:
        series: dict[str, Series] = {}

        def store(key: str, value: object, replaced: object) -> object:
            return _record(link, edits, {"key": key}, value, replaced)

        def missing(key: str) -> Series:
            if key not in series:
                series[key] = Series(link, key, edits)
            return series[key]

        super().__init__(store, missing, edits)
