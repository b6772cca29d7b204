"""Catches `measurements.faults.append("short")`, which no assignment announces.

Unnoticed, it would leave an empty list to be judged, and a bad unit would pass.
"""

from collections.abc import Callable

from ._packing import pack


class InPlaceEdits:
    def __init__(self) -> None:
        # Both by the id of the value, which stays its own while it is held here.
        self._recorded: dict[int, tuple[object, Callable[[], None]]] = {}
        self._before: dict[int, object] = {}

    def hold(self, value: object, replaced: object, resend: Callable[[], None]) -> None:
        """`value` is what a measurement or an axis reads back as. It takes the place of `replaced`."""
        self._recorded.pop(id(replaced), None)
        self._before.pop(id(replaced), None)
        entry = (value, resend)
        if isinstance(value, (list, dict, set, bytearray)):
            self._recorded[id(entry[0])] = entry

    def hand_out(self, value: object) -> object:
        """Only a value that the phase has read back can have changed, so the others cost nothing."""
        if id(value) in self._recorded and id(value) not in self._before:
            self._before[id(value)] = pack(value)
        return value

    def resend_changed(self) -> None:
        for identity, before in list(self._before.items()):
            value, resend = self._recorded[identity]
            if pack(value) != before:
                resend()
