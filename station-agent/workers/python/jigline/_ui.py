from collections.abc import Mapping, Sequence
from typing import Any

from ._link import Link
from ._packing import unpack
from ._values import Fields

Component = Mapping[str, object]


class Ui:
    """`ui.key = value` shows a value. Reading the key of an input waits for the operator's answer."""

    __link: Link
    __inputs: Sequence[str]
    __shown: dict[str, object]

    def __init__(self, link: Link, inputs: Sequence[str]) -> None:
        vars(self).update(_Ui__link=link, _Ui__inputs=inputs, _Ui__shown={})

    def set(self, key: str, fields: Component | None = None, /, **more: object) -> None:
        """Changes fields of a component, such as `label` or `options`. None clears one."""
        self.__link.report({"type": "ui_fields", "key": key, "fields": {**(fields or {}), **more}})

    def ask(self, components: Component | Sequence[Component]) -> Fields:
        """Asks something that the YAML does not declare, and gives the answers by key."""
        listed = [components] if isinstance(components, Mapping) else list(components)
        return Fields(unpack(self.__link.ask({"op": "ask", "components": listed})))

    def __setattr__(self, key: str, value: object) -> None:
        self.__link.report({"type": "ui_value", "key": key, "value": value})
        self.__shown[key] = value

    def __getattr__(self, key: str) -> Any:
        if key.startswith(("__", "_Ui__")):
            raise AttributeError(key)
        if key in self.__inputs:
            return unpack(self.__link.ask({"op": "input", "key": key}))
        if key in self.__shown:
            return self.__shown[key]
        known = f"Its inputs are {', '.join(self.__inputs)}." if self.__inputs else "It has no inputs."
        raise AttributeError(f"ui.{key} is not an input of this phase, and has not been set. {known}")

    __setitem__ = __setattr__
    __getitem__ = __getattr__
