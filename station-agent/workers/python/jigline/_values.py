"""Values as a phase reads them back."""

from collections.abc import Mapping
from typing import Any, NoReturn, cast

from ._packing import BoolLike


class Fields(dict[str, Any]):
    """A dict whose keys can be read as attributes too."""

    def __getattr__(self, name: str) -> Any:
        if name not in self:
            raise AttributeError(f"There is no {name!r} here. There is {', '.join(self) or 'nothing'}.")
        return self[name]


def _refuse(*_: object, **__: object) -> NoReturn:
    raise TypeError("Parameters are read-only. To hand a value to a later phase, return it in a dict.")


class ReadOnlyFields(Fields):
    __setitem__ = __delitem__ = __setattr__ = update = pop = popitem = clear = setdefault = cast("Any", _refuse)

    def __reduce__(self) -> tuple[Any, ...]:
        """A copy is a plain dict."""
        return dict, (dict(self),)


class Names:
    """Like `Fields`, without a dict's methods, so that keys such as `values` and `items` can be read."""

    def __init__(self, entries: Mapping[str, object]) -> None:
        vars(self).update(entries)

    def __getattr__(self, name: str) -> Any:
        raise AttributeError(f"There is no {name!r} here. There is {', '.join(vars(self)) or 'nothing'}.")

    def __getitem__(self, name: str) -> Any:
        return vars(self)[name]

    def __contains__(self, name: str) -> bool:
        return name in vars(self)

    def __iter__(self) -> Any:
        return iter(vars(self))

    def __repr__(self) -> str:
        return repr(vars(self))


_CARRIERS: dict[type, type] = {
    base: type(base.__name__, (BoolLike if base is bool else base,), {}) for base in (bool, int, float, str, list, dict)
}


def with_aggregations(value: Any, aggregations: object) -> Any:
    """A copy of the value that also has `.aggregations`. It is a real number, text, list or dict."""
    plain: object = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(plain, BoolLike):
        plain = bool(plain)
    elif isinstance(plain, tuple | range):
        plain = list(cast("tuple[object]", plain))
    for base, carrier in _CARRIERS.items():
        if isinstance(plain, base):
            copy = carrier(plain)
            copy.aggregations = aggregations
            return copy
    return value
