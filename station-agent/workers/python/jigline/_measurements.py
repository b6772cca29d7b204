"""`measurements`: every assignment is sent at once."""

from collections.abc import Callable, Mapping
from typing import Any, NoReturn, cast

from ._link import Link, Message
from ._values import with_aggregations


class _Assignable:
    """Names that are set and read as attributes or as items. Its own state is mangled, so no key can clash with it."""

    __entries: dict[str, Any]
    __store: Callable[[str, Any], object]
    __missing: Callable[[str], object]

    def __init__(self, store: Callable[[str, Any], object], missing: Callable[[str], object]) -> None:
        vars(self).update(_Assignable__entries={}, _Assignable__store=store, _Assignable__missing=missing)

    def __setattr__(self, name: str, value: object) -> None:
        self.__entries[name] = self.__store(name, value)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        return self.__entries[name] if name in self.__entries else self.__missing(name)

    def __setitem__(self, name: str, value: object) -> None:
        setattr(self, name, value)

    def __getitem__(self, name: str) -> Any:
        return getattr(self, name)

    def __contains__(self, name: str) -> bool:
        return name in self.__entries


def _not_set(name: str) -> NoReturn:
    raise AttributeError(f"{name!r} has not been set.")


def _aggregations(link: Link, place: Message) -> _Assignable:
    def store(name: str, value: object) -> object:
        link.report({"type": "aggregation", **place, "name": name, "value": value})
        return value

    return _Assignable(store, _not_set)


class Series:
    """A measurement that has no single value: it is given axes, or points by their coordinates."""

    __slots__ = ("_key", "_link", "_points", "_x", "_y", "aggregations")

    def __init__(self, link: Link, key: str) -> None:
        self._link = link
        self._key = key
        self._x: object = None
        self._y = _Assignable(lambda name, data: self._record({"y": name}, data), _not_set)
        self._points: dict[object, object] = {}
        self.aggregations: Any = _aggregations(link, {"key": key})

    @property
    def x_axis(self) -> Any:
        return self._x

    @x_axis.setter
    def x_axis(self, data: object) -> None:
        self._x = self._record("x", data)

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

    def _record(self, axis: object, data: Any) -> object:
        if not hasattr(data, "__iter__") or isinstance(data, str | Mapping) or getattr(data, "ndim", 1) != 1:
            raise TypeError(f"An axis of measurements.{self._key} must be a list, or an array of one dimension.")
        samples = data if hasattr(data, "tolist") else list(data)
        self._link.report({"type": "axis", "key": self._key, "axis": axis, "data": samples})
        return with_aggregations(samples, _aggregations(self._link, {"key": self._key, "axis": axis}))


class Measurements(_Assignable):
    """`measurements.key = value`. Reading a key that has no value gives a `Series` to fill."""

    def __init__(self, link: Link) -> None:
        series: dict[str, Series] = {}

        def store(key: str, value: object) -> object:
            link.report({"type": "value", "key": key, "value": value})
            return with_aggregations(value, _aggregations(link, {"key": key}))

        def missing(key: str) -> Series:
            if key not in series:
                series[key] = Series(link, key)
            return series[key]

        super().__init__(store, missing)
