"""The metadata of a run or a unit. The rules are those of core/prompts/metadata.ts."""

import math
import re
from collections.abc import Mapping
from typing import Any

from ._link import Link
from ._packing import LARGEST_EXACT_INTEGER

KEY = re.compile(r"[A-Za-z0-9_.:+-]{1,40}")
MOST_KEYS = 50
LONGEST_VALUE = 50_000


class Metadata(dict[str, Any]):
    """A dict that checks each write where it is made, and sends it to the engine."""

    def __init__(self, link: Link, owner: str, initial: Mapping[str, object] | None) -> None:
        super().__init__(initial or {})
        self._link = link
        self._owner = owner

    def __setitem__(self, key: str, value: object) -> None:
        self.update({key: value})

    def update(self, *others: Any, **more: object) -> None:
        entries = {_checked_key(key): _checked_value(key, value) for key, value in dict(*others, **more).items()}
        if len(self.keys() | entries.keys()) > MOST_KEYS:
            raise ValueError(f"Metadata may have at most {MOST_KEYS} keys.")
        super().update(entries)
        for key, value in entries.items():
            self._report(key, value)

    def __ior__(self, other: Any) -> "Metadata":
        self.update(other)
        return self

    def setdefault(self, key: str, default: object = None) -> Any:
        if key not in self and default is not None:
            self[key] = default
        return self.get(key)

    def __delitem__(self, key: str) -> None:
        super().__delitem__(key)
        self._report(key, None)

    def pop(self, key: str, *default: object) -> Any:
        if key in self:
            self._report(key, None)
        return super().pop(key, *default)

    def popitem(self) -> tuple[str, Any]:
        key, value = super().popitem()
        self._report(key, None)
        return key, value

    def clear(self) -> None:
        while self:
            self.popitem()

    def __reduce__(self) -> tuple[Any, ...]:
        """A copy is a plain dict."""
        return dict, (dict(self),)

    def _report(self, key: str, value: object) -> None:
        self._link.report({"type": "metadata", "of": self._owner, "key": key, "value": value})


def _checked_key(key: object) -> str:
    if not isinstance(key, str) or not KEY.fullmatch(key):
        raise ValueError(f"The metadata key {key!r} must be 1 to 40 characters from letters, digits and _ . : + -")
    return key


def _checked_value(key: object, given: Any) -> object:
    value: object = given.item() if getattr(given, "shape", None) == () else given
    if not isinstance(value, str | int | float):
        raise TypeError(f"The metadata {key!r} must be text, a number or a boolean, and is {type(value).__name__}.")
    if isinstance(value, float) and not math.isfinite(value):
        raise ValueError(f"The metadata {key!r} must be a finite number.")
    if isinstance(value, str) and len(value) > LONGEST_VALUE:
        raise ValueError(f"The metadata {key!r} may have at most {LONGEST_VALUE} characters.")
    # As a number, a 64-bit id would lose its last digits in the record.
    return str(value) if isinstance(value, int) and abs(value) > LARGEST_EXACT_INTEGER else value
