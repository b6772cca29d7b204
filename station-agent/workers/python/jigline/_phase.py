from collections.abc import Mapping
from typing import NoReturn

from ._endings import PhaseExit, worse
from ._link import Link, Message


class Phase:
    """`fail`, `skip`, `retry` and `stop` end the function. The decision stands even if an `except` swallows it."""

    def __init__(self, link: Link, key: str, name: str) -> None:
        self.key = key
        self.name = name
        self.decision: Message | None = None
        self._link = link

    def fail(self, message: object = "") -> NoReturn:
        self._decide("fail", message)

    def skip(self, message: object = "") -> NoReturn:
        self._decide("skip", message)

    def retry(self, message: object = "") -> NoReturn:
        self._decide("retry", message)

    def stop(self, message: object = "") -> NoReturn:
        """Fails the phase and goes to teardown."""
        self._decide("stop", message)

    def limits(self, key: str, limits: Mapping[str, object] | None = None, /, **more: object) -> None:
        """Sets limits that are known only at run time: `phase.limits("gain", min=9.5, max=10.5)`."""
        self._link.report({"type": "limits", "key": str(key), "limits": {**(limits or {}), **more}})

    def _decide(self, kind: str, message: object) -> NoReturn:
        end = {"kind": kind, "reason": str(message) or f"The phase called phase.{kind}()."}
        self.decision = worse(self.decision, end)
        self._link.decided(end, False)
        raise PhaseExit(end)
