"""`run` and `unit`. Later phases and the record see what a phase writes to them."""

from typing import Any

from ._link import Link, Message
from ._metadata import Metadata

IDENTITY_FIELDS = ("serial_number", "part_number", "revision_number", "batch_number")


class SubUnits(dict[str, str]):
    """Serial numbers by key, in any case, as items or attributes. They can be changed, and not added."""

    _link: Link

    def __init__(self, link: Link, serials: dict[str, str]) -> None:
        super().__init__(serials)
        vars(self)["_link"] = link

    def __missing__(self, name: str) -> str:
        return self[self._key(name)]

    def __contains__(self, name: object) -> bool:
        return any(key.lower() == str(name).lower() for key in self)

    def get(self, name: str, default: Any = None, /) -> Any:
        return self[self._key(name)] if name in self else default

    def __setitem__(self, name: str, serial_number: object) -> None:
        key = self._key(name)
        super().__setitem__(key, _identifier(f"unit.sub_units.{key}", serial_number))
        self._link.report({"type": "sub_unit", "key": key, "serial_number": self[key]})

    def update(self, *others: Any, **more: object) -> None:
        for name, serial_number in dict(*others, **more).items():
            self[name] = serial_number

    def __getattr__(self, name: str) -> str:
        if name not in self:
            raise AttributeError(self._unknown(name))
        return self[name]

    def __setattr__(self, name: str, serial_number: object) -> None:
        if name not in self:
            raise AttributeError(self._unknown(name))
        self[name] = serial_number

    def _key(self, name: str) -> str:
        for key in self:
            if key.lower() == name.lower():
                return key
        raise KeyError(self._unknown(name))

    def _unknown(self, name: str) -> str:
        return f"There is no sub-unit {name!r}. The unit has {', '.join(self)}."


class _Reported:
    """Refuses a write that would otherwise be lost in silence, such as one to a misspelt field."""

    metadata: Metadata
    _link: Link
    _writable: tuple[str, ...]

    def __setattr__(self, field: str, value: Any) -> None:
        name = f"{type(self).__name__.lower()}.{field}"
        if field == "metadata":
            self.metadata.update({} if value is self.metadata else value)
            return
        if field not in self._writable:
            raise AttributeError(f"{name} cannot be set. {', '.join(self._writable)} and metadata can.")
        text = None if value is None else _identifier(name, value)
        kind = {"type": "identity", "field": field} if field in IDENTITY_FIELDS else {"type": field}
        self._link.report({**kind, "value": text})
        vars(self)[field] = text


class Unit(_Reported):
    serial_number: str
    part_number: str
    revision_number: str | None
    batch_number: str | None
    sub_units: SubUnits | None
    _writable = IDENTITY_FIELDS

    def __init__(self, link: Link, fields: Message) -> None:
        vars(self).update(
            {field: fields.get(field) for field in IDENTITY_FIELDS},
            sub_units=SubUnits(link, fields["sub_units"]) if fields.get("sub_units") else None,
            metadata=Metadata(link, "unit", fields.get("metadata")),
            _link=link,
        )


class Run(_Reported):
    id: str | None
    slot_id: str
    job_id: str
    retry_count: int
    """From 0."""
    retry_limit: int | None
    """None where it is unlimited."""
    operated_by: str | None
    _writable = ("operated_by",)

    def __init__(self, link: Link, fields: Message) -> None:
        metadata = Metadata(link, "run", fields.get("metadata"))
        vars(self).update({"id": None, "operated_by": None, **fields}, metadata=metadata, _link=link)


def _identifier(name: str, value: object) -> str:
    if not isinstance(value, str | int | float):
        raise TypeError(f"{name} must be text, and is {type(value).__name__}.")
    return str(value)
