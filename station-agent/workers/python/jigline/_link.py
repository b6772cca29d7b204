"""What user code needs of the engine. A worker supplies the wire, and `run_phase` a recorder."""

from typing import Any, Protocol

Message = dict[str, Any]
"""One of the shapes in protocol.ts."""


class Link(Protocol):
    def report(self, report: Message) -> None: ...

    def ask(self, question: Message) -> Any:
        """Blocks for the answer, which is still packed. Raises `Stopped` if the caller is cancelled meanwhile."""
        ...

    def decided(self, end: Message, stop: bool) -> None: ...
