"""Values as JSON. What JSON lacks becomes {"$": tag, "v": ...}. packing.ts is the other half."""

import importlib
import math
from array import array
from binascii import a2b_base64, b2a_base64
from collections.abc import Collection, Iterable, Mapping
from enum import Enum
from typing import Any, cast

MAX_DEPTH = 100
PACKED_LIST_LENGTH = 64
LARGEST_EXACT_INTEGER = 2**53 - 1
ARRAY_CODES = dict(zip(["i1", "u1", "i2", "u2", "i4", "u4", "i8", "u8", "f4", "f8"], "bBhHiIqQfd", strict=True))


class BoolLike(int):
    """A boolean that can carry attributes, since `bool` cannot be subclassed."""

    def __repr__(self) -> str:
        return repr(bool(self))


def pack(value: object, depth: int = 0) -> Any:
    kind = type(value)
    if value is None or kind is str or kind is bool:
        return value
    if isinstance(value, float):
        return _pack_float(float(value))
    if depth > MAX_DEPTH:
        raise ValueError(f"The value contains itself, or nests deeper than {MAX_DEPTH}.")
    if isinstance(value, dict):
        return _pack_map(cast("dict[object, object]", value), depth + 1)
    if isinstance(value, Enum):
        return pack(value.value, depth + 1)
    if isinstance(value, BoolLike):
        return bool(value)
    if isinstance(value, int):
        return int(value) if abs(value) <= LARGEST_EXACT_INTEGER else {"$": "int", "v": str(int(value))}
    if isinstance(value, str):
        return str(value)
    if isinstance(value, bytes | bytearray | memoryview):
        return {"$": "bytes", "v": _base64(bytes(cast("bytes", value)))}
    return _pack_object(value, depth + 1)


def _pack_float(number: float) -> object:
    if math.isnan(number):
        return {"$": "float", "v": "NaN"}
    if math.isinf(number):
        return {"$": "float", "v": "Infinity" if number > 0 else "-Infinity"}
    # JavaScript would turn 5.0 into 5 on its way from a Python plug to a Python phase.
    return {"$": "float", "v": repr(number)} if number.is_integer() else number


def _pack_map(entries: Mapping[object, object], depth: int) -> object:
    packed = {
        key if isinstance(key, str) else str(key): item if type(item) is str else pack(item, depth)
        for key, item in entries.items()
    }
    return {"$": "map", "v": packed} if "$" in packed else packed


def _pack_list(items: list[object], depth: int) -> object:
    if len(items) >= PACKED_LIST_LENGTH:
        kinds = {type(item) for item in items}
        numbers = cast("list[float]", items)
        if all(issubclass(kind, float) for kind in kinds):
            return {"$": "floats", "v": _base64(array("d", numbers).tobytes())}
        if kinds == {int} and max(max(numbers), -min(numbers)) <= LARGEST_EXACT_INTEGER:
            return items
    return [pack(item, depth) for item in items]


def _pack_object(value: Any, depth: int) -> object:
    """numpy, pandas, dataclasses and dates are known by their shape, so that none has to be imported."""
    kind = cast("type[object]", type(value))
    if kind.__name__ == "ndarray" and value.ndim > 0 and value.dtype.str[1:] in ARRAY_CODES:
        code = value.dtype.str[1:]
        data = value.astype("<" + code, copy=False).tobytes()
        return {"$": "array", "type": code, "shape": list(value.shape), "numpy": True, "v": _base64(data)}
    if hasattr(kind, "tolist"):
        return pack(value.tolist(), depth)
    if hasattr(kind, "__dataclass_fields__"):
        return _pack_map({name: getattr(value, name) for name in value.__dataclass_fields__}, depth)
    if hasattr(kind, "isoformat"):
        return value.isoformat()
    if hasattr(kind, "__fspath__") or kind.__name__ == "UUID":
        return str(value)
    if issubclass(kind, Mapping):
        return _pack_map(value, depth)
    if issubclass(kind, Collection):
        return _pack_list(list(cast("Iterable[object]", value)), depth)
    if hasattr(kind, "__float__") and "complex" not in kind.__name__:
        return _pack_float(float(value))
    raise TypeError(f"A {kind.__name__} cannot be recorded or sent. Use numbers, text, bytes, lists or dicts.")


def _base64(data: bytes) -> str:
    return b2a_base64(data, newline=False).decode("ascii")


def unpack(packed: Any) -> Any:
    if isinstance(packed, list):
        return [unpack(item) for item in cast("list[object]", packed)]
    if not isinstance(packed, dict):
        return packed
    entries = cast("dict[str, Any]", packed)
    match entries.get("$"):
        case "float":
            return float(entries["v"])
        case "int":
            return int(entries["v"])
        case "bytes":
            return a2b_base64(entries["v"])
        case "floats":
            return array("d", a2b_base64(entries["v"])).tolist()
        case "array":
            return _unpack_array(entries)
        case "undefined":
            return None
        case "map":
            return {key: unpack(item) for key, item in entries["v"].items()}
        case _:
            return {key: unpack(item) for key, item in entries.items()}


def _unpack_array(packed: dict[str, Any]) -> object:
    """A numpy array stays one. A typed array from TypeScript becomes a list."""
    data = a2b_base64(packed["v"])
    if not packed.get("numpy"):
        return array(ARRAY_CODES[packed["type"]], data).tolist()
    numpy = importlib.import_module("numpy")
    return numpy.frombuffer(bytearray(data), "<" + packed["type"]).reshape(packed["shape"])
